// A height map: a height for each node of a square lattice on the bed.
#pragma once

#include "geometry/isolines.h"

typedef struct {
    double x, y; // of the first node
    double cell; // mm between nodes
    int columns, rows;
    float *z; // row by row
} HeightMap;

// Covers a box and a margin around it. Cells are made larger than `cell_mm` where there would be too many.
HeightMap height_map_new(Arena *arena, Box box, double margin, double cell_mm, float z);
// Returns a height map on the same lattice.
HeightMap height_map_like(Arena *arena, const HeightMap *other, float z);

static inline int height_map_nodes(const HeightMap *height_map) { return height_map->columns * height_map->rows; }

static inline Vec3 height_map_point(const HeightMap *height_map, int node) {
    int row = node / height_map->columns, column = node % height_map->columns;
    return (Vec3){height_map->x + column * height_map->cell, height_map->y + row * height_map->cell,
                  height_map->z[node]};
}

// Returns the node nearest to p, or -1 off the lattice.
static inline int height_map_node(const HeightMap *height_map, Vec3 p) {
    double column = (p.x - height_map->x) / height_map->cell + 0.5,
           row = (p.y - height_map->y) / height_map->cell + 0.5;
    if (column < 0 || row < 0 || column >= height_map->columns || row >= height_map->rows) return -1;
    return (int)row * height_map->columns + (int)column;
}

// Returns the highest node within `reach` of p, or -1.
int height_map_highest_near(const HeightMap *height_map, Vec3 p, double reach);

// Lowers the nodes along a line to its height, less `drop`.
void height_map_lower_along(HeightMap *height_map, Vec3 from, Vec3 to, double drop);

// Gives a height from a distance; infinity for no limit.
typedef double (*Profile)(double distance, const void *data);

// Lowers each node to every source's height plus the profile at its distance, up to `reach`. The sources are the
// finite nodes of a height map on the same lattice.
void height_map_lower_around(Arena *scratch, HeightMap *height_map, const HeightMap *sources, double reach,
                             Profile profile, const void *data);

// Returns for each node the least height within `radius`.
HeightMap height_map_eroded(Arena *arena, const HeightMap *height_map, double radius);

// Fills every notch and pit that a level disc of this radius does not fit into.
void height_map_close(Arena *arena, HeightMap *height_map, double radius);

// Fills every pit that would hold water, if the nodes at height 0 drained it.
void height_map_priority_flood(Arena *scratch, HeightMap *height_map);

// Takes the nodes above `floor` as peaks, and raises the rest to a cone around each: level out to `radius`, then
// falling by `slope`.
void height_map_raise_cones(Arena *scratch, HeightMap *height_map, double floor, double radius, double slope);

// Returns the triangles between nodes that have a corner above `floor`. They share vertices, but `across` is not set.
Mesh height_map_mesh(const Task *task, const HeightMap *height_map, double floor);

// Returns the points of a closed isoline of that mesh, with the lattice's steps smoothed out.
Vec3 *height_map_smooth_loop(Arena *arena, const Isoline *line, double cell, int *count);
