// The last changes to joined paths. Each stays within the envelope that the planner was given.
#pragma once

#include "order/standing.h"
#include "path/toolpath.h"
#include "printer/wall.h"

// Adds textures, beads side by side, the brim and the priming, and eases each path's start and end.
oc_status finish_paths(const Task *task, const Elements *elements, const Standing *standing, const Settings *settings,
                       Paths *paths);
