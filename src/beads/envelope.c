// Adds up what each later step may do.
#include "beads/envelope.h"

#include "beads/textures.h"
#include "geometry/vec.h"

static double widest_share(const Settings *settings) { return settings->even_thickness ? settings->max_widening : 1; }

double wall_spread(const Settings *settings) {
    double side_by_side = (wall_thickness(settings) - settings->bead_width) / 2;
    return widest_share(settings) * side_by_side + texture_reach(settings);
}
