// One bead along a contour, never laid twice on the same spot.
#pragma once

#include "layers/element.h"

// Takes a measured contour that has the material on its left. Where it passes itself at less than a bead's width, the
// two stretches move apart if there is air between them, and narrow if there is material, keeping their outer edges.
// Heights are kept. Returns the contour itself if there is no such place.
Element share_room(Arena *arena, Arena *scratch, const Element *contour, double tolerance);
