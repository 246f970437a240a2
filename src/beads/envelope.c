// Adds up what each later step may do.
#include "beads/envelope.h"

#include "beads/textures.h"
#include "geometry/vec.h"

static double widest_share(const Settings *settings) { return settings->even_thickness ? settings->max_widening : 1; }

double wall_spread(const Settings *settings) {
    double side_by_side = (wall_thickness(settings) - settings->bead_width) / 2;
    double flow = settings->ease_length > 0 ? max(1, max(settings->ease_start_flow, settings->ease_end_flow)) : 1;
    return widest_share(settings) * (side_by_side + (flow - 1) * settings->bead_width / 2) + texture_reach(settings);
}
