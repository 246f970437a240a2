// Surface detail that is finer than a thick wall would push its beads apart and leave a void between them.
#pragma once

#include "path/toolpath.h"

// Returns the moves, smoothed sideways where they turn to and fro within `reach` mm. Plain corners stay sharp, and the
// ends stay in place.
Moves smooth_detail(Arena *arena, const Move *moves, int count, double reach);
