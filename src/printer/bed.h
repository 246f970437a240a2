// The bed's outline, in the printer's coordinates.
#pragma once

#include "geometry/vec.h"
#include "printer/settings.h"

enum { BED_RECTANGLE, BED_ROUND };
enum { ORIGIN_CORNER, ORIGIN_CENTRE };

static inline Vec3 bed_size(const Settings *settings) {
    return (Vec3){settings->bed_x, settings->bed_shape == BED_ROUND ? settings->bed_x : settings->bed_y,
                  settings->bed_z};
}

static inline Vec3 bed_centre(const Settings *settings) {
    Vec3 size = bed_size(settings);
    return settings->bed_origin == ORIGIN_CENTRE ? (Vec3){0, 0, 0} : (Vec3){size.x / 2, size.y / 2, 0};
}

// Returns how far p lies inside the bed's edge, seen from above; negative outside.
static inline double bed_margin(const Settings *settings, Vec3 p) {
    Vec3 centre = bed_centre(settings), size = bed_size(settings);
    if (settings->bed_shape == BED_ROUND) return size.x / 2 - flat_distance(p, centre);
    return min(size.x / 2 - fabs(p.x - centre.x), size.y / 2 - fabs(p.y - centre.y));
}
