// A wall that is thicker toward the foot.
#pragma once

#include "layers/elements.h"

// Widens the beads of walls by foot_width at the bed, and less and less up to foot_height.
void widen_feet(const Task *task, const Settings *settings, Elements *elements);
