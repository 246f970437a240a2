// How narrow a bead the nozzle can lay.
#pragma once

#include "geometry/vec.h"
#include "printer/settings.h"

// A bead that is fed less than the opening passes is drawn out by the moving nozzle. Drawn out by more than about a
// sixth, it no longer lies where it is put. Returns mm.
static inline double narrowest_bead(const Settings *settings) {
    return min(settings->bead_width, 0.85 * settings->nozzle_diameter);
}
