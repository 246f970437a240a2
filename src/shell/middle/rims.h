// Mends the rims of a middle surface.
#pragma once

#include "geometry/mesh.h"

// Where a wall has fine surface detail, its sides part along a ragged line, and each tooth would cost a path. Gives the
// surface a level rim in place of each top rim that is ragged but otherwise level. `thickness` is the wall's, in mm.
Mesh level_ragged_rims(const Task *task, const Mesh *surface, double thickness);
