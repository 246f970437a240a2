// Checks that what looks like a wall's inner side is one, and finds the floor.
#pragma once

#include "shell/middle/sides.h"

// Makes both sides of rods, straps and ribs plain. Returns whether a wall is left.
bool confirm_sheets(Arena *arena, const Mesh *solid, double thin, Face *faces);

// Marks the top of a floor that lies on the bed.
void mark_floor(const Mesh *solid, Face *faces);
