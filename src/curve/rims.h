// The rims of a surface: the closed loops of edges that have a triangle on one side only.
#pragma once

#include "mesh/mesh.h"

typedef struct {
    int vertex;
    int edge; // from here to the rim's next point
} RimPoint;

typedef struct {
    const RimPoint *points;
    int count;
} Rim;

typedef LIST(Rim) Rims;

Rims find_rims(Arena *arena, const Mesh *mesh);

// Returns the sine of the angle at which the surface falls away from a rim's edge: 1 under the lip of an upright
// wall, and -1 at its foot.
double rim_fall(const Mesh *mesh, int edge);
