// Going downhill, the outlet's trailing edge would scrape the bead just laid, so the nozzle is lifted.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

// Appends a path's moves, but for its first, with the lift added.
void append_lifted(Arena *arena, const Moves *path, const Settings *settings, Moves *moves);
