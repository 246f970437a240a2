// The lines that beads side by side follow, on either side of a leg of wall.
#pragma once

#include "layers/elements.h"
#include "path/toolpath.h"

// Returns a track for each of the wall's beads, from the right side of the leg to its left. All run the same way
// as the leg, which begins at the tip of moves[0]. A track for which there is no room is empty.
Moves *find_tracks(Arena *arena, const Elements *elements, const Settings *settings, const Move *moves, int count);
