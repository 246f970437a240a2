// A spiral of contours 0 to n takes n + 2 turns. Turn 0 is contour 0, flat. Turn i blends contour i - 1 into contour
// i. The last is contour n, level.
//
// A ramp that began at no thickness would not bond, and one fed more than its gap would bulge. So the first ramp
// starts one thinnest layer up, and the last stops as far short, which leaves the level turn that much to fill.
#include "path/nearby.h"
#include "path/seam.h"
#include "path/trace.h"

// Flow and height change along a turn, so even a straight wall needs several moves.
enum { MIN_MOVES_PER_TURN = 24 };
static const double MAX_DRIFT = 0.1; // turns per turn

typedef struct {
    const Element *lower, *upper;
    int number, last_ramp; // of this turn; n
    double drift;          // it runs 1 + drift times around
    int hint;
} Turn;

// Returns how far from the lower contour (0) to the upper (1) a turn lies, at share u of its length.
static double blend_at(int number, int last_ramp, double thin, double u) {
    if (number == 0 || number > last_ramp) return 1;
    return mix(number == 1 ? thin : 0, number == last_ramp ? 1 - thin : 1, u);
}

// Moves a point of the upper contour to where the turn passes, and gives it the gap beneath as its thickness.
static BeadPoint on_turn(const Settings *settings, Turn *turn, BeadPoint point, double u) {
    double thin = thin_share(settings, point.thickness);
    double blend = blend_at(turn->number, turn->last_ramp, thin, u);
    double gap = blend - blend_at(turn->number - 1, turn->last_ramp, thin, u) + (turn->number <= turn->last_ramp);
    if (blend < 1) {
        Nearest nearest = element_nearby(turn->lower, point.tip, turn->hint, NEARBY_WIDTHS * settings->bead_width);
        turn->hint = nearest.stretch;
        oc_role role = point.role;
        point = bead_mix(element_point(turn->lower, nearest), point, blend);
        point.role = role;
    }
    point.thickness *= (float)(gap / (1 + turn->drift));
    return point;
}

// Returns the arc at which it ends.
static double trace_turn(Pen *pen, Turn turn, double from) {
    const Settings *settings = pen->settings;
    double length = turn.upper->length * (1 + turn.drift);
    int direction = contour_direction(settings, turn.upper);
    BeadPoint start = on_turn(settings, &turn, element_at(turn.upper, from), 0);
    bool steps_up = turn.number == 1 || turn.number > turn.last_ramp;
    double ramp = steps_up ? pen_begin(pen, start, length) : 0;
    if (ramp > 0) {
        start = on_turn(settings, &turn, element_at(turn.upper, from + direction * ramp), ramp / length);
        pen_ramp(pen, start, start.thickness, from + direction * ramp);
    }
    double longest_step = max(length / MIN_MOVES_PER_TURN, settings->bead_width / 2);
    double to = from + direction * length;
    for (Walk walk = walk_new(turn.upper, from + direction * ramp, to, longest_step); walk_step(&walk);) {
        BeadPoint end = on_turn(settings, &turn, walk.point, fabs(walk.arc - from) / length), bead = end;
        bead.width = (start.width + end.width) / 2;
        pen_draw(pen, bead, (start.thickness + end.thickness) / 2, walk.arc);
        start = end;
    }
    return to;
}

static double arc_beside(const Element *element, const Element *other, double other_arc) {
    return element_nearest(element, element_at(other, other_arc).tip, 0).arc;
}

void trace_spiral(Pen *pen, const Stop *stops, int count) {
    int n = count - 1;
    double *goal = NEW(pen->arena, double, count); // the seam that would lead straight up to the exit
    goal[n] = stops[n].exit;
    for (int i = n - 1; i > 0; i--)
        goal[i] = isnan(goal[n])
                      ? NAN
                      : arc_beside(&pen->elements[stops[i].element], &pen->elements[stops[i + 1].element], goal[i + 1]);

    double arc = stops[0].entry;
    trace_element(pen, (Stop){.element = stops[0].element, .entry = arc, .exit = arc}, false, false);
    for (int i = 1; i <= n; i++) {
        pen->element = stops[i].element;
        Turn turn = {&pen->elements[stops[i - 1].element], &pen->elements[pen->element], .number = i, .last_ramp = n};
        arc = arc_beside(turn.upper, turn.lower, arc);
        // The first ramp ends where it began, and the last only makes up what the others have missed.
        if (i > 1 && !isnan(goal[i])) {
            double ahead = contour_direction(pen->settings, turn.upper) * arc_between(turn.upper, arc, goal[i]);
            double limit = i < n ? MAX_DRIFT : 0.5;
            turn.drift = clamp(ahead / turn.upper->length / max_int(n - i, 1), -limit, limit);
        }
        arc = trace_turn(pen, turn, arc);
    }
    const Element *rim = &pen->elements[stops[n].element];
    int first = pen->moves.count;
    trace_turn(pen, (Turn){rim, rim, .number = n + 1, .last_ramp = n}, arc);
    for (int i = first; i < pen->moves.count; i++) pen->moves.at[i].levels_rim = true;
}
