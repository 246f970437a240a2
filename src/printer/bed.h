// Where the nozzle can go, in the printer's coordinates.
#pragma once

#include "geometry/vec.h"
#include "printer/settings.h"

enum { BED_RECTANGLE, BED_ROUND };
enum { ORIGIN_CORNER, ORIGIN_CENTRE };
enum { Z_HOME_UNKNOWN, Z_HOME_CORNER, Z_HOME_CENTRE, Z_HOME_TOP };

// Height lost for each mm from the axis, for a round bed whose profile states no dome. Such a bed is nearly always a
// delta's, and a published one loses 49 mm over 160.
static const double USUAL_DOME_SLOPE = 0.31;

static inline Vec3 bed_size(const Settings *settings) {
    return (Vec3){settings->bed_x, settings->bed_shape == BED_ROUND ? settings->bed_x : settings->bed_y,
                  settings->bed_z};
}

static inline Vec3 bed_centre(const Settings *settings) {
    Vec3 size = bed_size(settings);
    return settings->bed_origin == ORIGIN_CENTRE ? (Vec3){0, 0, 0} : (Vec3){size.x / 2, size.y / 2, 0};
}

static inline bool has_keep_out(const Settings *settings) {
    return settings->keep_out_width > 0 && settings->keep_out_depth > 0;
}

// From the bed to the top. It is empty if there is no such area.
static inline Box keep_out_box(const Settings *settings) {
    if (!has_keep_out(settings)) return box_empty();
    Vec3 corner = {settings->keep_out_x, settings->keep_out_y, 0};
    return (Box){corner, vec_add(corner, (Vec3){settings->keep_out_width, settings->keep_out_depth, settings->bed_z})};
}

// Returns how far p lies outside the no-go area, seen from above; negative inside, and infinite if there is none.
static inline double keep_out_margin(const Settings *settings, Vec3 p) {
    if (!has_keep_out(settings)) return INFINITY;
    double x = p.x - settings->keep_out_x, y = p.y - settings->keep_out_y;
    return max(max(-x, x - settings->keep_out_width), max(-y, y - settings->keep_out_depth));
}

// Returns how far p lies inside the printable part of the bed, seen from above; negative outside.
static inline double bed_margin(const Settings *settings, Vec3 p) {
    Vec3 centre = bed_centre(settings), size = bed_size(settings);
    double margin = settings->bed_shape == BED_ROUND
                        ? size.x / 2 - flat_distance(p, centre)
                        : min(size.x / 2 - fabs(p.x - centre.x), size.y / 2 - fabs(p.y - centre.y));
    return min(margin, keep_out_margin(settings, p));
}

// Returns the highest that the tip can go over p. A delta's true dome bulges above this cone, which is convex too.
static inline double bed_ceiling(const Settings *settings, Vec3 p) {
    if (settings->bed_dome <= 0) return settings->bed_z;
    return settings->bed_z - settings->bed_dome * flat_distance(p, bed_centre(settings)) / (settings->bed_x / 2);
}

// A round bed is nearly always a delta's.
static inline bool homes_at_top(const Settings *settings) {
    return settings->z_home == Z_HOME_TOP || (settings->z_home == Z_HOME_UNKNOWN && settings->bed_shape == BED_ROUND);
}

// Returns how deep a straight move cuts into the no-go area; 0 or less if it stays out.
double keep_out_depth(const Settings *settings, Vec3 from, Vec3 to);
// Returns the corner, at the height of `from`, by which a travel passes the no-go area, or `to` if it need not.
// From that corner it may need another.
Vec3 keep_out_detour(const Settings *settings, Vec3 from, Vec3 to);
