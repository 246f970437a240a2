// How far the steps after ordering may move a bead.
#pragma once

#include "printer/wall.h"

// Returns how many mm they may move its edge sideways.
double wall_spread(const Settings *settings);
// Returns the part of that which is for beads side by side. An element that is `as_drawn` gets none.
double side_by_side_spread(const Settings *settings);
