// Adds up what each later step may do.
#include "beads/envelope.h"

#include "beads/textures.h"
#include "geometry/vec.h"

double side_by_side_spread(const Settings *settings) {
    double widest_share = settings->even_thickness ? settings->max_widening : 1;
    return widest_share * (wall_thickness(settings) - settings->bead_width) / 2;
}

double wall_spread(const Settings *settings) { return side_by_side_spread(settings) + texture_reach(settings); }
