// Follows an element beside a point that moves along it, which is quicker than searching it all at each step.
#pragma once

#include "layers/element.h"

// In bead widths: a place this near lies under the same bead, so it matters little if another is nearer.
#define NEARBY_WIDTHS 0.25

// Returns the nearest place that the element leads down to from stretch `hint`, if that is within `enough` mm, and
// otherwise the nearest of all.
Nearest element_nearby(const Element *element, Vec3 p, int hint, double enough);
