// Isolines of a value that is given at a mesh's vertices. Level k is the value k + 1/2, for k from 0.
// A vertex exactly on a level counts as lying just below it. Winding does not matter.
#pragma once

#include "geometry/mesh.h"

// Where an isoline crosses an edge.
typedef struct {
    Vec3 at;
    int edge;
    double along; // from the edge's start (0) to its end (1)
} Crossing;

typedef struct {
    Crossing *points; // a closed line does not repeat its first point
    int count;
    bool closed;
} Isoline;

typedef LIST(Isoline) Isolines;

// The triangles that each level crosses.
typedef struct {
    const Mesh *mesh;
    const double *values;
    const double *heights; // if set, the values only rise with the height, and level k lies at heights[k]
    int level_count;
    int *band;       // for each vertex, the number of levels below it
    int *first;      // for each level, where its triangles begin; one more entry ends the last
    int *triangles;  // by level
    int *first_slot; // for each triangle, where its entries in `line` begin
    int *line;       // for each crossing of a triangle by a level: which of the level's lines it is, once traced
} Levels;

// Sets only `band` and `level_count`. Fails when there are too many levels.
oc_status levels_find_bands(const Task *task, const Mesh *mesh, const double *values, Levels *levels);
// Fails when there are too many levels or crossings.
oc_status levels_new(const Task *task, const Mesh *mesh, const double *values, Levels *levels);

// Traces one level, once. Different levels may be traced at the same time.
Isolines levels_trace(const Levels *levels, int level, Arena *arena);

static inline int triangle_lowest_band(const Levels *levels, int triangle) {
    const int *v = levels->mesh->corners + 3 * triangle;
    return min_int(levels->band[v[0]], min_int(levels->band[v[1]], levels->band[v[2]]));
}

// Interpolates another value that is given at the vertices.
static inline double crossing_value(const Mesh *mesh, const double *values, Crossing crossing) {
    return mix(values[mesh->corners[crossing.edge]], values[mesh->corners[next_corner(crossing.edge)]], crossing.along);
}
