// Checks that what looks like a wall's inner side is one, and finds the floor.
#pragma once

#include "wall/sides.h"

static inline Vec3 triangle_centre(const Mesh *mesh, int triangle) {
    Vec3 sum = vec_add(corner_point(mesh, 3 * triangle), corner_point(mesh, 3 * triangle + 1));
    return vec_scale(vec_add(sum, corner_point(mesh, 3 * triangle + 2)), 1.0 / 3);
}

static inline double edge_length(const Mesh *mesh, int edge) {
    return vec_distance(corner_point(mesh, edge), corner_point(mesh, next_corner(edge)));
}

// Makes both sides of rods, straps and ribs plain. Returns whether a wall is left.
bool confirm_sheets(Arena *arena, const Mesh *solid, double thin, Face *faces);

// Returns the thickness of the floor that lies on the bed, or 0, and marks its top.
double mark_floor(const Mesh *solid, Face *faces);
