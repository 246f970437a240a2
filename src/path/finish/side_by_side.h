// Walls of several beads side by side.
#pragma once

#include "layers/elements.h"
#include "path/toolpath.h"

// Replaces the wall's one bead by `wall_beads` of them, centred on it. Each path stays one path.
oc_status lay_side_by_side(const Task *task, const Elements *elements, const Settings *settings, Paths *paths);
