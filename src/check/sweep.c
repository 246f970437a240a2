// The exact depth of a sweep, with no sampling.
//
// The depth depends only on the offset from the tip to a point of the bead, and those offsets fill a parallelogram.
// Over the disc that the part covers, the depth is concave: height, less a convex function of distance. So it is
// greatest on an edge of the parallelogram, or straight uphill from the axis at a radius where the underside bends.
#include "check/sweep.h"

// Lengths and areas under this, in mm and mm², give no direction.
static const double TINY = 1e-12;

// A part's underside, by distance to the centre line of one bead.
typedef struct {
    double slope, cone_slope, cone_start;
    double bend; // where the cone takes over from the slope
    double reach;
} Underside;

static Underside underside_of(const HeadPart *part, double half_width) {
    Underside under = {part->slope, part->cone_slope, part->cone_radius + half_width, 0, part->radius + half_width};
    under.bend = under.reach;
    if (under.cone_slope > under.slope)
        under.bend = min(under.reach, under.cone_start * under.cone_slope / (under.cone_slope - under.slope));
    return under;
}

static double clearance(const Underside *under, double distance) {
    return max(under->slope * distance, under->cone_slope * (distance - under->cone_start));
}

// Returns how far past its nearest point to the axis a rising line stands highest over a cone of this slope.
static double summit(double aside, double rise, double slope) {
    return rise < slope ? aside * rise / sqrt(square(slope) - square(rise)) : INFINITY;
}

static double deepest_on_edge(const Underside *under, Vec3 low, Vec3 high) {
    if (low.z > high.z) {
        Vec3 swap = low;
        low = high, high = swap;
    }
    double length = flat_distance(low, high), aside = flat_distance(high, (Vec3){0});
    if (length < TINY) return aside <= under->reach ? high.z - clearance(under, aside) : -INFINITY;
    // Places on the edge's line are measured from its nearest point to the axis.
    Vec3 along = vec_scale(vec_sub(high, low), 1 / length);
    double start = low.x * along.x + low.y * along.y, rise = along.z;
    aside = fabs(low.x * along.y - low.y * along.x);
    if (aside > under->reach) return -INFINITY;
    double half_chord = sqrt(square(under->reach) - square(aside));
    double first = max(start, -half_chord), last = min(start + length, half_chord);
    if (first > last) return -INFINITY;
    double at_bend = sqrt(max(0, square(under->bend) - square(aside)));
    double best = summit(aside, rise, under->slope);
    if (best > at_bend) best = max(at_bend, summit(aside, rise, max(under->slope, under->cone_slope)));
    best = clamp(best, first, last);
    return low.z + rise * (best - start) - clearance(under, sqrt(square(aside) + square(best)));
}

// The parallelogram is corner + u a + v b, for u and v from 0 to 1.
static double deepest_inside(const Underside *under, Vec3 corner, Vec3 a, Vec3 b) {
    Vec3 normal = vec_cross(a, b);
    if (fabs(normal.z) < TINY) return -INFINITY;
    Vec3 uphill = vec_unit((Vec3){-normal.x / normal.z, -normal.y / normal.z, 0});
    bool level = uphill.x == 0 && uphill.y == 0;
    const double radii[] = {0, under->bend, under->reach};
    double deepest = -INFINITY;
    for (int i = 0; i < (level ? 1 : 3); i++) {
        Vec3 p = vec_sub(vec_scale(uphill, radii[i]), corner);
        double u = (p.x * b.y - p.y * b.x) / normal.z, v = (a.x * p.y - a.y * p.x) / normal.z;
        if (u >= 0 && u <= 1 && v >= 0 && v <= 1)
            deepest = max(deepest, corner.z + u * a.z + v * b.z - clearance(under, radii[i]));
    }
    return deepest;
}

static Vec3 offset(const HeadPart *part, Vec3 tip, Vec3 top) {
    return (Vec3){(top.x - tip.x) * part->measure.x, (top.y - tip.y) * part->measure.y, top.z - tip.z};
}

double sweep_depth(const HeadPart *part, Stroke tip, Stroke bead, double half_width) {
    Underside under = underside_of(part, half_width);
    const Vec3 corners[] = {offset(part, tip.from, bead.from), offset(part, tip.from, bead.to),
                            offset(part, tip.to, bead.to), offset(part, tip.to, bead.from)};
    double deepest =
        deepest_inside(&under, corners[0], vec_sub(corners[1], corners[0]), vec_sub(corners[3], corners[0]));
    for (int i = 0; i < 4; i++) deepest = max(deepest, deepest_on_edge(&under, corners[i], corners[(i + 1) % 4]));
    return deepest - part->base;
}
