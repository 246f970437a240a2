// The lines that beads side by side follow, on either side of a section of wall.
#pragma once

#include "layers/elements.h"
#include "path/toolpath.h"

// Returns a perimeter for each of the wall's beads, from the right side of the section to its left. All run the same
// way as the section, which begins at the tip of moves[0]. A perimeter for which there is no room is empty.
Moves *find_perimeters(Arena *arena, const Elements *elements, const Settings *settings, const Move *moves, int count);
