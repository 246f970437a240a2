// A relief: a height for each node of a square lattice on the bed.
#pragma once

#include "layers/isolines.h"

typedef struct {
    double x, y; // of the first node
    double cell; // mm between nodes
    int columns, rows;
    float *z; // row by row
} Relief;

// Covers a box and a margin around it. Cells are made larger than `cell_mm` where there would be too many.
Relief relief_new(Arena *arena, Box box, double margin, double cell_mm, float z);
// Returns a relief on the same lattice.
Relief relief_like(Arena *arena, const Relief *other, float z);

static inline int relief_nodes(const Relief *relief) { return relief->columns * relief->rows; }

static inline Vec3 relief_point(const Relief *relief, int node) {
    int row = node / relief->columns, column = node % relief->columns;
    return (Vec3){relief->x + column * relief->cell, relief->y + row * relief->cell, relief->z[node]};
}

// Returns the node nearest to p, or -1 off the lattice.
static inline int relief_node(const Relief *relief, Vec3 p) {
    double column = (p.x - relief->x) / relief->cell + 0.5, row = (p.y - relief->y) / relief->cell + 0.5;
    if (column < 0 || row < 0 || column >= relief->columns || row >= relief->rows) return -1;
    return (int)row * relief->columns + (int)column;
}

// Returns the highest node within `reach` of p, or -1.
int relief_highest_near(const Relief *relief, Vec3 p, double reach);

// Lowers the nodes along a line to its height, less `drop`.
void relief_lower_along(Relief *relief, Vec3 from, Vec3 to, double drop);

// Gives a height from a distance; infinity for no limit.
typedef double (*Profile)(double distance, const void *data);

// Lowers each node to every source's height plus the profile at its distance, up to `reach`. The sources are the
// finite nodes of a relief on the same lattice.
void relief_lower_around(Arena *scratch, Relief *relief, const Relief *sources, double reach, Profile profile,
                         const void *data);

// Returns for each node the least height within `radius`.
Relief relief_shrunk(Arena *arena, const Relief *relief, double radius);

// Fills every notch and pit that a level disc of this radius does not fit into.
void relief_fill_hollows(Arena *arena, Relief *relief, double radius);

// Fills every pit that would hold water, if the nodes at height 0 drained it.
void relief_fill_pits(Arena *scratch, Relief *relief);

// Takes the nodes above `floor` as peaks, and raises the rest to a cone around each: level out to `radius`, then
// falling by `slope`.
void relief_raise_cones(Arena *scratch, Relief *relief, double floor, double radius, double slope);

// Returns the triangles between nodes that have a corner above `floor`. They share vertices, but `across` is not set.
Mesh relief_mesh(const Task *task, const Relief *relief, double floor);

// Returns the points of a closed isoline of that mesh, with the lattice's steps smoothed out.
Vec3 *relief_smooth_loop(Arena *arena, const Isoline *line, double cell, int *count);
