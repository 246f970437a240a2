// Moves a surface into its solid.
#pragma once

#include "mesh/mesh.h"

// Where a triangle should go.
typedef struct {
    Vec3 normal;     // it moves against this; the zero vector for a triangle that has no say
    double depth[3]; // mm for each corner
} Shift;

// Moves vertices sideways rather than up or down, so that rims keep their height. The foot and the top do not leave
// theirs at all.
void shift_surface(const Task *task, Mesh *mesh, const Shift *shifts);
