// Regions that are too small for a bead, but that the print cannot do without.
#pragma once

#include "beads/solid/stack.h"

// Grows each speck that stands on something and carries something, as the tip of a rounded foot or the waist of a
// strut does, to the smallest dot.
void grow_bearing_specks(Arena *arena, Stack *stack);
