// How a path begins and ends. Paste lags behind the extruder, so it needs a run-up.
#pragma once

#include "order/standing.h"
#include "path/toolpath.h"

// Puts the priming at the head of the first path, and each foot's brim at the head of the path that starts on it.
oc_status add_skirts(const Task *task, const Settings *settings, Paths *paths);

// Slows each path's start and end, and changes their flow. `standing` may be NULL where the order does not matter.
void ease_paths(const Task *task, const Standing *standing, const Settings *settings, Paths *paths);

// The same for the ends at which a pause has cut a path.
void ease_cut_path(Arena *arena, const Settings *settings, bool at_start, bool at_end, Path *path);
