// Mends the rim of a middle surface.
#pragma once

#include "mesh/mesh.h"

// Where the wall has fine relief, its sides part along a ragged line, and each notch would break the top layers.
// Raises the floors of notches up to `size` mm wide and deep, as far as the solid that the surface lies in allows.
// The surface consists of the listed triangles.
void mend_notches(const Task *task, Mesh *surface, const IntList *triangles, const Mesh *solid, double size);
