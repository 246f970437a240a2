// The part of each element that is seen from outside.
#pragma once

#include "layers/elements.h"

// Returns the same elements, but each contour that also runs through the inside of a wall is cut down to its outer lap.
// Only those have points of their own.
Elements outer_faces(Arena *arena, const Elements *elements);
