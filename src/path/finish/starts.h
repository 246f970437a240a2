// How a path begins and ends. Paste lags behind the extruder, so it needs a run-up.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

// Puts the priming at the head of the first path, and each foot's brim at the head of the path that starts on it.
oc_status add_skirts(const Task *task, const Settings *settings, Paths *paths);

// Slows the path's start and end, and changes their flow.
void ease_path(Arena *arena, const Settings *settings, Path *path);
