// The size of the wall that the settings ask for.
#pragma once

#include "printer/settings.h"

// Returns how many mm the beads of an upright wall measure together.
static inline double wall_thickness(const Settings *settings) {
    return settings->bead_width * (1 + (settings->wall_beads - 1) * (1 - settings->bead_overlap));
}

// Returns by how many mm a wall of several beads reaches further to each side than one bead does.
static inline double wall_inset(const Settings *settings) {
    return (settings->wall_beads - 1) * (1 - settings->bead_overlap) * settings->bead_width / 2;
}
