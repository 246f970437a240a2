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
