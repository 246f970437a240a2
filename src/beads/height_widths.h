// The widths that by_height gives to the wall.
#pragma once

#include "layers/elements.h"

// Scales each bead of the wall by the bead_width at its height over the usual one. Fills keep their width,
// and so, with a warning, do walls that are printed as drawn.
void widen_by_height(const Task *task, const Settings *settings, Elements *elements);
