// The skeleton of a shape that is painted on a lattice: lines one cell wide along its middle.
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

// Cells are numbered row by row. No cell on the border may be painted.
typedef struct {
    int columns, rows;
    uint8_t *marks; // 0 where nothing is painted
    IntList cells;  // those that are
} Stencil;

static inline void stencil_paint(Arena *arena, Stencil *stencil, int cell) {
    if (stencil->marks[cell]) return;
    stencil->marks[cell] = 1;
    PUSH(arena, stencil->cells, cell);
}

// A run of the skeleton's cells between forks or free ends.
typedef struct {
    int first, count; // among the skeleton's cells
    int forks[2];     // at its start and its end; -1 for a free end, and on a loop
    int depth;        // cells from it to the shape's edge, in the mean
    bool closed;
} Bone;

typedef struct {
    IntList cells;
    LIST(Bone) bones;
    int fork_count; // some numbers below it are not used
    int *nearest;   // for each cell of the lattice: 1 + the nearest of `cells`, or 0 far from the shape
} ThinShape;

// Closes holes of up to `max_hole` cells, and drops spurs that are shorter than the shape is thick. `nearest` reaches
// `margin` cells beyond the shape. The stencil is used up.
ThinShape find_skeleton(Arena *arena, Stencil *stencil, int max_hole, int margin);
