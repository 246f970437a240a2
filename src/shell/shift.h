// Moves a surface into its solid.
#pragma once

#include "geometry/mesh.h"

// Where a triangle should go.
typedef struct {
    Vec3 normal;     // it moves against this; the zero vector for a triangle that has no say
    double depth[3]; // mm for each corner
} Shift;

// Moves vertices sideways only. Rims keep their height, and no layer gains a peak or a pit that would cost a path.
void shift_surface(const Task *task, Mesh *mesh, const Shift *shifts);

// Returns the shift that takes an outward face `inset` mm into its solid.
Shift shift_inside(const Mesh *mesh, int triangle, double inset);

// Returns the whole surface of a solid, moved so.
Mesh surface_inside(const Task *task, const Mesh *solid, double inset);
