// The cells' lists lie row by row in one array, so a search reads one run of it for each row.
#include "geometry/grid.h"

#include "onecoil.h"

#include <limits.h>

typedef struct {
    int first_column, last_column, first_row, last_row;
} Cells;

static Cells cells_under(const Grid *grid, Box box) {
    return (Cells){(int)clamp((box.lo.x - grid->x) * grid->per_mm, 0, grid->columns - 1),
                   (int)clamp((box.hi.x - grid->x) * grid->per_mm, 0, grid->columns - 1),
                   (int)clamp((box.lo.y - grid->y) * grid->per_mm, 0, grid->rows - 1),
                   (int)clamp((box.hi.y - grid->y) * grid->per_mm, 0, grid->rows - 1)};
}

Grid grid_new(Arena *arena, const Box *boxes, int count, double cell_mm) {
    Box all = count ? boxes[0] : (Box){{0, 0, 0}, {0, 0, 0}};
    double area = 0;
    for (int i = 0; i < count; i++) {
        all = box_join(all, boxes[i]);
        area += box_size(boxes[i]).x * box_size(boxes[i]).y;
    }
    Vec3 size = box_size(all);
    cell_mm = max(cell_mm, max(size.x, size.y) / (16 + 2 * sqrt(count)));
    cell_mm = max(cell_mm, sqrt(area / (1e6 + 16.0 * count)) + 1e-9);
    Grid grid = {all.lo.x, all.lo.y, 1 / cell_mm, (int)(size.x / cell_mm) + 1, (int)(size.y / cell_mm) + 1, NULL, NULL};
    int cell_count = grid.columns * grid.rows;
    grid.first = NEW(arena, int, cell_count + 1);
    for (int i = 0; i < count; i++) {
        Cells cells = cells_under(&grid, boxes[i]);
        for (int row = cells.first_row; row <= cells.last_row; row++)
            for (int column = cells.first_column; column <= cells.last_column; column++)
                grid.first[row * grid.columns + column]++;
    }
    for (int cell = 1; cell <= cell_count; cell++) {
        if (grid.first[cell] > INT_MAX - grid.first[cell - 1]) arena_escape(arena, OC_ERROR_MEMORY);
        grid.first[cell] += grid.first[cell - 1];
    }
    grid.items = NEW(arena, int, grid.first[cell_count]);
    for (int i = count - 1; i >= 0; i--) {
        Cells cells = cells_under(&grid, boxes[i]);
        for (int row = cells.first_row; row <= cells.last_row; row++)
            for (int column = cells.first_column; column <= cells.last_column; column++)
                grid.items[--grid.first[row * grid.columns + column]] = i;
    }
    return grid;
}

GridSearch grid_search(const Grid *grid, Vec3 p, double reach) {
    Cells cells = cells_under(grid, (Box){{p.x - reach, p.y - reach, 0}, {p.x + reach, p.y + reach, 0}});
    return (GridSearch){grid, cells.first_column, cells.last_column, cells.first_row - 1, cells.last_row, 0, 0};
}
