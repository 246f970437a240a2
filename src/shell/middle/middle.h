// One surface in place of the two sides of a drawn wall.
#pragma once

#include "shell/shell.h"

typedef struct {
    Mesh surface;     // no triangles when the two sides cannot be told apart
    double thickness; // mm: the wall's usual
} WallSheet;

// Drops the inner side of a solid that is wound outward. With modelled_wall=outer that is all; otherwise the outer side
// moves to the wall's middle. `thickness` is the solid's mean, in mm.
WallSheet find_wall_sheet(const Task *task, const Mesh *solid, double thickness, const Settings *settings);
