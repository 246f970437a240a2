// Going downhill, the outlet's trailing edge would scrape the bead just laid, so the nozzle is lifted.
#pragma once

#include "order/standing.h"
#include "path/toolpath.h"
#include "printer/settings.h"

// Appends a path's moves, but for its first, with the lift added. It is less where the lifted bead would be in
// the way of the rest of its layer. `standing` is NULL for paths that were not ordered from elements.
void append_lifted(Arena *arena, const Moves *path, const Standing *standing, const Settings *settings, Moves *moves);
