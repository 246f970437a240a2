// The rims of a surface: the closed loops of edges that have a triangle on one side only.
#pragma once

#include "geometry/mesh.h"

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

static inline double segment_distance(Vec3 p, Vec3 a, Vec3 b) {
    Vec3 out = vec_sub(p, a), along = vec_sub(b, a);
    return vec_distance(out, vec_scale(along, clamp(vec_dot(out, along) / (vec_dot(along, along) + 1e-18), 0, 1)));
}

// Returns the sine of the angle at which the surface falls away from a rim's edge: 1 under the lip of an upright
// wall, and -1 at its foot.
double rim_fall(const Mesh *mesh, int edge);
