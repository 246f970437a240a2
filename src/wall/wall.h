// What the wall is made of: which surface the bead follows, how many beads, how wide, and their pattern.
#pragma once

#include "layers/elements.h"
#include "path/toolpath.h"

// Returns the surface that the bead's centre follows, such as the middle of a modelled wall.
oc_status choose_surface(const Task *task, const Mesh *placed, const Settings *settings, Mesh *surface);

// Widens leaning beads, and lays beads side by side.
oc_status shape_walls(const Task *task, const Settings *settings, Elements *elements);

// Returns how many mm finish_paths may move a bead's edge sideways.
double wall_spread(const Settings *settings);

// Adds textures, the brim and the priming, and eases each path's start and end.
oc_status finish_paths(const Task *task, const Elements *elements, const Settings *settings, Paths *paths);
