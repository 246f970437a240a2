// What the wall is made of: which surface the bead follows, how many beads, how wide, and their pattern.
#pragma once

#include "layers/elements.h"
#include "path/toolpath.h"

enum { WALL_MIDDLE, WALL_OUTER, WALL_BOTH }; // modelled_wall
enum { BEAD_CENTRED, BEAD_INSIDE };          // bead_position

// Returns how many mm the beads of an upright wall measure together.
static inline double wall_thickness(const Settings *settings) {
    return settings->bead_width * (1 + (settings->wall_beads - 1) * (1 - settings->bead_overlap));
}

// Returns the surface that the wall's centre follows, such as the middle of a modelled wall.
// A modelled floor sets `base_layers`, if that is 0.
oc_status choose_surface(const Task *task, const Mesh *placed, Settings *settings, Mesh *surface);

// Widens leaning beads.
oc_status shape_walls(const Task *task, const Settings *settings, Elements *elements);

// Returns how many mm finish_paths may move a bead's edge sideways.
double wall_spread(const Settings *settings);

// Adds textures, beads side by side, the brim and the priming, and eases each path's start and end.
oc_status finish_paths(const Task *task, const Elements *elements, const Settings *settings, Paths *paths);
