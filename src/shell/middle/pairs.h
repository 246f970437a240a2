// Looks through a solid for the other side of its wall.
#pragma once

#include "shell/middle/sides.h"

// Judges from a few rays whether a fair share of the solid is a sheet, no thicker than `thickest` mm.
bool has_sheets(const Task *task, const Mesh *solid, double thickest);

// Returns a plain face for each triangle, with its partner if it has one.
Face *pair_faces(const Task *task, const Mesh *solid, double thickest);

// Returns the thickness that a quarter of the paired area is below.
double usual_thickness(Arena *arena, const Face *faces, int count);
