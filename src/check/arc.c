// Arcs in the XY plane, as firmware draws them: the radius is the start's, and the last chord goes to the end.
#include "check/arc.h"

// In mm: ends that are this close are the same place.
static const double SAME_PLACE = 1e-6;

Arc arc_about(Vec3 from, Vec3 to, Vec3 centre, bool clockwise, double extra_turns) {
    double start = atan2(from.y - centre.y, from.x - centre.x), end = atan2(to.y - centre.y, to.x - centre.x);
    double sweep = clockwise ? start - end : end - start;
    if (sweep < 0) sweep += 2 * PI;
    if (flat_distance(from, to) < SAME_PLACE) sweep = 2 * PI;
    sweep += 2 * PI * extra_turns;
    return (Arc){from, to, centre, flat_distance(from, centre), start, clockwise ? -sweep : sweep};
}

Vec3 arc_centre(Vec3 from, Vec3 to, double radius, bool clockwise) {
    double chord = flat_distance(from, to);
    if (chord < SAME_PLACE) return from;
    double aside = sqrt(max(0, square(radius) - square(chord / 2))) / chord;
    if (clockwise != (radius < 0)) aside = -aside;
    return vec_add(vec_mix(from, to, 0.5), (Vec3){-aside * (to.y - from.y), aside * (to.x - from.x), 0});
}

double arc_chords(const Arc *arc, double tolerance) {
    return max(1, ceil(fabs(arc->sweep) * sqrt(arc->radius / (8 * tolerance))));
}

Vec3 arc_point(const Arc *arc, double share) {
    if (share >= 1) return arc->to;
    double angle = arc->start + share * arc->sweep;
    return (Vec3){arc->centre.x + arc->radius * cos(angle), arc->centre.y + arc->radius * sin(angle),
                  mix(arc->from.z, arc->to.z, share)};
}
