// Adds up what each later step may do.
#include "beads/envelope.h"

#include "beads/textures.h"
#include "geometry/vec.h"
#include "printer/by_height.h"

double side_by_side_spread(const Settings *settings) {
    double by_lean = settings->even_thickness || settings->hold_leaning ? settings->max_widening : 1;
    double by_height = by_height_max(settings, "bead_width", settings->bead_width) / settings->bead_width;
    return by_lean * by_height * wall_inset(settings);
}

double wall_spread(const Settings *settings) { return side_by_side_spread(settings) + texture_reach(settings); }
