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
    return (Move){point.tip,    point.width,  (float)thickness, 1,         point.lean,
                  (float)along, pen->element, element->layer,   point.role};
}

double pen_begin(Pen *pen, BeadPoint start, double length) {
    const Settings *settings = pen->settings;
    Move move = move_to(pen, start, start.thickness, 0);
    if (pen->moves.count == 0) {
        PUSH(pen->arena, pen->moves, move);
        return 0;
    }
    double gap = flat_distance(pen_tip(pen), start.tip), rise = fabs(start.tip.z - pen_tip(pen).z);
    if (gap + rise < SHORTEST_MOVE * settings->bead_width) return 0;
    if (gap < SHORTEST_LINK * settings->bead_width) return least(RAMP_LENGTH * settings->bead_width, length);
    move.element = -1;
    move.role = start.role == OC_ROLE_SUPPORT ? OC_ROLE_SUPPORT : OC_ROLE_LINK;
    move.width = (float)least(start.width, settings->bead_width);
    // A link that climbs leaves the top of the layer below. One that drops has the whole layer beneath it.
    double drop = pen_tip(pen).z - start.tip.z;
    double room = least(start.thickness + (drop > 0 ? drop : drop / 2), settings->max_layer_height);
    move.thickness = (float)most(settings->turn_flow * room, least(start.thickness, settings->min_layer_height));
    PUSH(pen->arena, pen->moves, move);
    return 0;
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
    double step = least(left, to_point);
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
