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

static inline int grid_next(GridSearch *search) {
    const Grid *grid = search->grid;
    while (search->next == search->end) {
        if (++search->row > search->last_row) return -1;
        search->next = grid->first[search->row * grid->columns + search->first_column];
        search->end = grid->first[search->row * grid->columns + search->last_column + 1];
    }
    return grid->items[search->next++];
}
