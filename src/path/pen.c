// Moves, links and ramps.
#include "path/pen.h"

// In bead widths.
static const double SHORTEST_MOVE = 0.02;
static const double SHORTEST_LINK = 0.06;
static const double RAMP_LENGTH = 0.12;

static Move move_to(const Pen *pen, BeadPoint point, double thickness, double arc) {
    const Element *element = &pen->elements[pen->element];
    double along = element->length > 0 ? arc / element->length : 0;
    if (along < 0 || along > 1) along -= floor(along);
    return (Move){.tip = point.tip,
                  .width = point.width,
                  .thickness = (float)thickness,
                  .pace = 1,
                  .lean = point.lean,
                  .along = (float)along,
                  .element = pen->element,
                  .layer = element->layer,
                  .role = point.role};
}

// The gap under a ramp opens as it climbs, so it takes two moves, the first with less flow.
static void add_ramp(Pen *pen, Move move) {
    Vec3 from = pen_tip(pen);
    double rise = move.tip.z - from.z, thinnest = min(move.thickness, pen->settings->min_layer_height);
    if (rise > move.thickness / 2) {
        Move half = move;
        half.tip = vec_mix(from, move.tip, 0.5);
        half.thickness = (float)max(move.thickness / 2, thinnest);
        PUSH(pen->arena, pen->moves, half);
    }
    PUSH(pen->arena, pen->moves, move);
}

// A link that climbs leaves the top of the layer below. One that drops has the whole layer beneath it.
static float link_thickness(const Settings *settings, BeadPoint to, double drop) {
    double room = min(to.thickness + (drop > 0 ? drop : drop / 2), settings->max_layer_height);
    return (float)max(settings->turn_flow * room, min(to.thickness, settings->min_layer_height));
}

// A link that leaves a segment sideways has nothing to climb on, so the nozzle first climbs onto the segment.
static void anchor_link(Pen *pen, Move link, double thickness) {
    const Move *last = &pen->moves.at[pen->moves.count - 1];
    if (last->element < 0 || last->layer == link.layer) return;
    const Element *below = &pen->elements[last->element];
    double rise = link.tip.z - last->tip.z;
    if (below->closed || rise <= 0 || rise > pen->settings->max_layer_height) return;
    double ramp = min(RAMP_LENGTH * link.width, below->length), arc = last->along * below->length;
    Vec3 back = element_at(below, last->along < 0.5 ? arc + ramp : arc - ramp).tip;
    double aside = fabs(vec_cross(vec_sub(back, last->tip), vec_sub(link.tip, last->tip)).z);
    double length = flat_distance(back, last->tip);
    if (length < SHORTEST_LINK * link.width || aside < length * flat_distance(link.tip, last->tip) / 2) return;
    // The rest of the rise is the slope of a curved layer, which the link itself follows.
    link.tip = (Vec3){back.x, back.y, last->tip.z + min(rise, thickness)};
    add_ramp(pen, link);
}

double pen_begin(Pen *pen, BeadPoint start, double length) {
    const Settings *settings = pen->settings;
    Move move = move_to(pen, start, start.thickness, 0);
    if (pen->moves.count == 0) {
        PUSH(pen->arena, pen->moves, move);
        return 0;
    }
    if (vec_distance(pen_tip(pen), start.tip) < SHORTEST_MOVE * settings->bead_width) return 0;
    if (flat_distance(pen_tip(pen), start.tip) < SHORTEST_LINK * settings->bead_width)
        return min(RAMP_LENGTH * settings->bead_width, length);
    move.element = -1;
    move.role = start.role == OC_ROLE_SUPPORT ? OC_ROLE_SUPPORT : OC_ROLE_LINK;
    move.width = (float)min(start.width, settings->bead_width);
    move.thickness = link_thickness(settings, start, 0);
    anchor_link(pen, move, start.thickness);
    move.thickness = link_thickness(settings, start, pen_tip(pen).z - start.tip.z);
    PUSH(pen->arena, pen->moves, move);
    return 0;
}

void pen_ramp(Pen *pen, BeadPoint point, double thickness, double arc) {
    if (flat_distance(pen_tip(pen), point.tip) < SHORTEST_MOVE * pen->settings->bead_width) return;
    add_ramp(pen, move_to(pen, point, thickness, arc));
}

void pen_draw(Pen *pen, BeadPoint point, double thickness, double arc) {
    if (flat_distance_squared(pen_tip(pen), point.tip) < square(SHORTEST_MOVE * pen->settings->bead_width)) return;
    PUSH(pen->arena, pen->moves, move_to(pen, point, thickness, arc));
}

Walk walk_new(const Element *element, double from, double to, double longest_step) {
    Walk walk = {element, from, to, longest_step, .direction = to >= from ? 1 : -1, .point = element_at(element, from)};
    if (element->closed && element->length > 0) walk.lap_start = element->length * floor(from / element->length);
    walk.next = element_stretch_at(element, from - walk.lap_start) + (walk.direction > 0);
    return walk;
}

bool walk_step(Walk *walk) {
    const Element *element = walk->element;
    int direction = walk->direction, last = element->count - 1;
    double left = (walk->end - walk->arc) * direction;
    if (left <= 1e-9) return false;
    if (walk->next < 0 || walk->next > last) {
        if (!element->closed) return false;
        walk->lap_start += direction * element->length;
        walk->next = direction > 0 ? 1 : last - 1;
    }
    double to_point = (walk->lap_start + element->arc[walk->next] - walk->arc) * direction;
    double step = min(left, to_point);
    if (step > walk->longest_step) step /= ceil(step / walk->longest_step);
    walk->arc += direction * step;
    oc_role role = element->points[direction > 0 ? walk->next - 1 : walk->next].role;
    if (step < to_point) {
        walk->point = bead_mix(walk->point, element->points[walk->next], step / to_point);
    } else {
        walk->point = element->points[walk->next];
        walk->next += direction;
    }
    walk->point.role = role;
    return true;
}
