// Two trees of boxes are searched together. The head's outline never falls with distance, so boxes rule out nearly all.
#include "order/clearance.h"

#include "beads/envelope.h"

static const double SIDE_MARGIN = 0.02;   // bead widths: the path's tolerance, and short links that cut a corner
static const double HEIGHT_MARGIN = 0.02; // layers by which a bead may be too high: rounding must not make an edge
static const double LEVEL_ENOUGH = 0.25;  // layers of rise over which two stretches count as level

Clearance clearance_exact(const Settings *settings) {
    return (Clearance){.nozzle = nozzle_from_settings(settings),
                       .across_beam = {settings->gantry_axis == GANTRY_Y, settings->gantry_axis == GANTRY_X, 0},
                       .height_margin = HEIGHT_MARGIN * settings->layer_height,
                       .level_enough = LEVEL_ENOUGH * settings->layer_height,
                       .short_link = INFINITY,
                       .layer_height = settings->layer_height};
}

Clearance clearance_new(const Settings *settings, double envelope) {
    Clearance clearance = clearance_exact(settings);
    double margin = SIDE_MARGIN * settings->bead_width;
    clearance.side_margin = 2 * envelope + margin; // the nozzle moves, and the bead
    clearance.less_as_drawn = min(envelope, side_by_side_spread(settings));
    // A chord of length l cuts l² / 8r into the circle that the nozzle's body keeps around a bead.
    clearance.short_link = sqrt(8 * (clearance.nozzle.body_radius + settings->bead_width / 2) * margin);
    return clearance;
}

double give_under_retrace(const Settings *settings, const Element *printed) {
    double thickest = settings->layer_height;
    for (int i = 0; i < printed->count; i++) thickest = max(thickest, printed->points[i].thickness);
    double drop = min(thickest / 2, settings->min_layer_height);
    return max(settings->layer_height - drop, HEIGHT_MARGIN * settings->layer_height);
}

Clearance clearance_for_link(const Clearance *clearance, const Element *from) {
    Clearance own = *clearance;
    own.height_margin = min(from->points[0].thickness, clearance->layer_height) / 2;
    return own;
}

typedef struct {
    const Clearance *clearance;
    const Element *printed, *standing;
} CollisionTest;

// The beam is as wide as the carriage that rides on it.
static bool is_beside_beam(const Clearance *clearance, const Box *standing, double half_width, const Box *tip) {
    double gap = clearance->across_beam.x * max(standing->lo.x - tip->hi.x, tip->lo.x - standing->hi.x) +
                 clearance->across_beam.y * max(standing->lo.y - tip->hi.y, tip->lo.y - standing->hi.y);
    return gap - clearance->side_margin - half_width >= clearance->nozzle.carriage_radius;
}

static bool is_too_high(const Clearance *clearance, double rise, double distance_squared, double half_width) {
    if (rise <= clearance->height_margin) return false;
    double distance = max(0, sqrt(distance_squared) - clearance->side_margin);
    return rise > nozzle_clearance(&clearance->nozzle, distance, half_width) + clearance->height_margin;
}

bool may_obstruct(const Clearance *clearance, const Box *standing, double half_width, const Box *tip) {
    return is_too_high(clearance, standing->hi.z - tip->lo.z, box_flat_distance_squared(standing, tip), half_width) &&
           !is_beside_beam(clearance, standing, half_width, tip);
}

double safe_rise(const Clearance *clearance, const Box *standing, double half_width, const Box *tip) {
    if (is_beside_beam(clearance, standing, half_width, tip)) return INFINITY;
    double distance = max(0, sqrt(box_flat_distance_squared(standing, tip)) - clearance->side_margin);
    return nozzle_clearance(&clearance->nozzle, distance, half_width) + clearance->height_margin;
}

// A gantry that may lie either way, or a carriage with no edge, covers the whole bed.
static bool is_too_high_anywhere(const Clearance *clearance, double rise) {
    const Nozzle *nozzle = &clearance->nozzle;
    if (isfinite(nozzle->carriage_radius) && clearance->across_beam.x + clearance->across_beam.y > 0) return false;
    return rise >
           (isfinite(nozzle->carriage_radius) ? nozzle->gantry_height : nozzle->length) + clearance->height_margin;
}

static Box box_between(Vec3 a, Vec3 b) { return box_add((Box){a, a}, b); }

static bool stretches_collide(const CollisionTest *test, Vec3 a0, Vec3 a1, Vec3 b0, Vec3 b1) {
    const Clearance *clearance = test->clearance;
    double u, v, half_width = test->standing->half_width;
    Box tip = box_between(a0, a1), bead = box_between(b0, b1);
    if (!may_obstruct(clearance, &bead, half_width, &tip)) return false;
    double distance_squared = stretches_approach(a0, a1, b0, b1, &u, &v);
    if (!is_too_high(clearance, bead.hi.z - tip.lo.z, distance_squared, half_width)) return false;
    double rise_a = fabs(a1.z - a0.z), rise_b = fabs(b1.z - b0.z);
    if (rise_a + rise_b <= clearance->level_enough ||
        is_too_high(clearance, mix(b0.z, b1.z, v) - mix(a0.z, a1.z, u), distance_squared, half_width))
        return true;
    Vec3 a = vec_mix(a0, a1, 0.5), b = vec_mix(b0, b1, 0.5);
    if (rise_a > rise_b) return stretches_collide(test, a0, a, b0, b1) || stretches_collide(test, a, a1, b0, b1);
    return stretches_collide(test, a0, a1, b0, b) || stretches_collide(test, a0, a1, b, b1);
}

static bool leaves_collide(const CollisionTest *test, int node_a, int node_b) {
    const BeadPoint *a = test->printed->points, *b = test->standing->points;
    Stretches run_a = leaf_stretches(test->printed, node_a), run_b = leaf_stretches(test->standing, node_b);
    for (int i = run_a.first; i < run_a.end; i++) {
        Box box = box_between(a[i].tip, a[i + 1].tip);
        if (!may_obstruct(test->clearance, &test->standing->boxes[node_b], test->standing->half_width, &box)) continue;
        for (int j = run_b.first; j < run_b.end; j++)
            if (stretches_collide(test, a[i].tip, a[i + 1].tip, b[j].tip, b[j + 1].tip)) return true;
    }
    return false;
}

static bool nodes_collide(const CollisionTest *test, int node_a, int node_b) {
    const Element *a = test->printed, *b = test->standing;
    if (!may_obstruct(test->clearance, &b->boxes[node_b], b->half_width, &a->boxes[node_a])) return false;
    if (node_a >= a->leaves && node_b >= b->leaves) return leaves_collide(test, node_a, node_b);
    if (should_open_first(a, node_a, b, node_b))
        return nodes_collide(test, 2 * node_a, node_b) || nodes_collide(test, 2 * node_a + 1, node_b);
    return nodes_collide(test, node_a, 2 * node_b) || nodes_collide(test, node_a, 2 * node_b + 1);
}

bool obstructs(const Clearance *clearance, const Element *standing, const Element *printed) {
    if (!may_obstruct(clearance, &standing->boxes[1], standing->half_width, &printed->boxes[1])) return false;
    if (is_too_high_anywhere(clearance, standing->boxes[1].hi.z - printed->boxes[1].lo.z)) return true;
    Clearance own = *clearance;
    own.side_margin -= (standing->as_drawn + printed->as_drawn) * clearance->less_as_drawn;
    return nodes_collide(&(CollisionTest){&own, printed, standing}, 1, 1);
}

const Element *straight_element(Straight *straight, Vec3 from, Vec3 to, double half_width) {
    *straight = (Straight){
        .element =
            {.points = straight->points, .count = 2, .half_width = half_width, .boxes = straight->boxes, .leaves = 1},
        .points = {{.tip = from}, {.tip = to}},
        .boxes = {[1] = box_between(from, to)},
    };
    return &straight->element;
}

// A one-way element can be left only at its end, and entered only at its start.
Approach shortest_link(const Element *from, const Element *to, double enough) {
    if (!from->one_way && !to->one_way) return elements_approach(from, to, INFINITY, enough);
    Vec3 end = from->points[from->count - 1].tip, start = to->points[0].tip;
    if (from->one_way && to->one_way) return (Approach){from->length, 0, flat_distance(end, start)};
    Nearest other = from->one_way ? element_nearest(to, end, 0) : element_nearest(from, start, 0);
    return from->one_way ? (Approach){from->length, other.arc, other.distance}
                         : (Approach){other.arc, 0, other.distance};
}

double fill_rise(const Element *element) {
    if (!element->rigid || element->boxes[1].hi.z == element->boxes[1].lo.z) return 0; // a fill is rigid
    const BeadPoint *points = element->points;
    int joint = 1, count = 0;
    while (joint < element->count && (points[joint].role == OC_ROLE_FILL) == (points[0].role == OC_ROLE_FILL)) joint++;
    double wall_z = points[joint < element->count ? joint : 0].tip.z, rise = 0;
    for (int i = 0; i < element->count; i++)
        if (points[i].role == OC_ROLE_FILL) rise += points[i].tip.z - wall_z, count++;
    return count ? rise / count : 0;
}
