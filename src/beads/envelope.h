// How far the steps after ordering may move a bead.
#pragma once

#include "printer/wall.h"

// Returns how many mm they may move its edge sideways.
double wall_spread(const Settings *settings);
