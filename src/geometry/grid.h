// A grid over the bed that finds the boxes near a place, seen from above.
#pragma once

#include "base/arena.h"
#include "geometry/vec.h"

typedef struct {
    double x, y; // the corner of the first cell
    double per_mm;
    int columns, rows;
    int *first; // for each cell, where its items begin; one more entry ends the last
    int *items;
} Grid;

// Lists each box in every cell that it touches. Cells are made larger than `cell_mm` where there would be too many.
Grid grid_new(Arena *arena, const Box *boxes, int count, double cell_mm);

typedef struct {
    const Grid *grid;
    int first_column, last_column, row, last_row, next, end;
} GridSearch;

// Starts a search that gives every box within `reach` of p and some further off, a box possibly more than once:
//     GridSearch search = grid_search(&grid, p, reach);
//     for (int i; (i = grid_next(&search)) >= 0;) ...
GridSearch grid_search(const Grid *grid, Vec3 p, double reach);

// Goes on to the next row, whose boxes are then grid->items[next] up to [end]. Returns false after the last.
static inline bool grid_next_row(GridSearch *search) {
    const Grid *grid = search->grid;
    if (++search->row > search->last_row) return false;
    search->next = grid->first[search->row * grid->columns + search->first_column];
    search->end = grid->first[search->row * grid->columns + search->last_column + 1];
    return true;
}

static inline int grid_next(GridSearch *search) {
    while (search->next == search->end)
        if (!grid_next_row(search)) return -1;
    return search->grid->items[search->next++];
}
