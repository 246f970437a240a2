// A spiral of contours 0 to n takes n + 2 turns. Turn 0 is contour 0, flat. Turn i blends contour i - 1 into contour
// i. The last is contour n, level.
//
// A ramp that began at no thickness would not bond, and one fed more than its gap would bulge. So the first ramp
// starts one thinnest layer up, and the last stops as far short, which leaves the level turn that much to fill.
//
// Where a contour has inner beads, all this holds for its outer face: see face.h.
#include "path/face.h"
#include "path/nearby.h"
#include "path/seam.h"
#include "path/trace.h"

// Flow and height change along a turn, so even a straight wall needs several moves.
enum { MIN_MOVES_PER_TURN = 24 };
static const double MAX_DRIFT = 0.1; // turns per turn

typedef struct {
    const OuterFace *lower, *upper;
    int number, last_ramp; // of this turn; n
    double drift;          // it runs 1 + drift times around
    int hint;
    double inner_top; // layers above contour 0 at which the main detour was last laid
} Turn;

// Returns how far from the lower contour (0) to the upper (1) a turn lies, at share u of its length.
static double blend_at(int number, int last_ramp, double thin, double u) {
    if (number == 0 || number > last_ramp) return 1;
    return mix(number == 1 ? thin : 0, number == last_ramp ? 1 - thin : 1, u);
}

// Returns the share of a layer that lies open beneath a turn.
static double gap_at(const Turn *turn, double thin, double u) {
    double rise =
        blend_at(turn->number, turn->last_ramp, thin, u) - blend_at(turn->number - 1, turn->last_ramp, thin, u);
    return (rise + (turn->number <= turn->last_ramp)) / (1 + turn->drift);
}

// Moves a point of the upper contour to where the turn passes, and gives it the gap beneath as its thickness.
static BeadPoint on_turn(const Settings *settings, Turn *turn, BeadPoint point, double u) {
    double thin = thin_share(settings, point.thickness), blend = blend_at(turn->number, turn->last_ramp, thin, u);
    if (blend < 1 && point.role != OC_ROLE_WALL) { // an inner bead may have no like in the layer below
        point.tip.z -= (1 - blend) * point.thickness;
    } else if (blend < 1) {
        const Element *lower = &turn->lower->lap;
        Nearest nearest = element_nearby(lower, point.tip, turn->hint, NEARBY_WIDTHS * settings->bead_width);
        turn->hint = nearest.stretch;
        BeadPoint below = element_point(lower, nearest);
        // Drawn beads lie close to others and change their number, so the nearest below may well be another one.
        if (turn->upper->whole->as_drawn) below.width = point.width;
        point = bead_mix(below, point, blend);
        point.role = OC_ROLE_WALL;
    }
    point.thickness *= (float)gap_at(turn, thin, u);
    return point;
}

// Lays a detour at share u of the turn, unless the one below it was laid only just now. Returns whether it did.
static bool take_detour(Pen *pen, Turn *turn, int detour, double u) {
    const OuterFace *face = turn->upper;
    double thin = thin_share(pen->settings, face->lap.points->thickness), share = gap_at(turn, thin, u);
    double blend = blend_at(turn->number, turn->last_ramp, thin, u);
    if (detour == face->main) {
        if (turn->number == turn->last_ramp && u > 1 - JOINT_REACH) blend = 1; // which spares it a level turn
        double top = min_int(turn->number, turn->last_ramp) - 1 + blend;
        bool is_level = turn->number > turn->last_ramp;
        if (turn->lower->main >= 0 && share_joint(turn->lower, turn->lower->main, face, detour)) {
            share = top - turn->inner_top;
            if (share < (is_level ? thin / 2 : 0.5)) return false;
        }
        turn->inner_top = top;
    }
    trace_detour(pen, face, detour, contour_direction(pen->settings, face->whole), 1 - blend, share);
    return true;
}

// Lays the face from `done` to `until` mm along a turn that began at the arc `from`.
static void trace_face(Pen *pen, Turn *turn, double from, double done, double until) {
    const Settings *settings = pen->settings;
    const Element *lap = &turn->upper->lap;
    int direction = contour_direction(settings, lap);
    double length = lap->length * (1 + turn->drift);
    double longest_step = max(length / MIN_MOVES_PER_TURN, settings->bead_width / 2);
    Walk walk = walk_new(lap, from + direction * done, from + direction * max(until, done), longest_step);
    for (BeadPoint start = on_turn(settings, turn, walk.point, done / length); walk_step(&walk);) {
        BeadPoint end = on_turn(settings, turn, walk.point, fabs(walk.arc - from) / length), bead = end;
        bead.width = (start.width + end.width) / 2;
        pen_draw(pen, bead, (start.thickness + end.thickness) / 2, face_whole_arc(turn->upper, walk.arc));
        start = end;
    }
}

// Returns the arc at which it ends.
static double trace_turn(Pen *pen, Turn *turn, double from) {
    const Settings *settings = pen->settings;
    const OuterFace *face = turn->upper;
    double length = face->lap.length * (1 + turn->drift);
    int direction = contour_direction(settings, face->whole);
    bool steps_up = turn->number == 1 || turn->number > turn->last_ramp;
    double done = steps_up ? pen_begin(pen, on_turn(settings, turn, element_at(&face->lap, from), 0), length) : 0;
    if (done > 0) {
        BeadPoint start = on_turn(settings, turn, element_at(&face->lap, from + direction * done), done / length);
        pen_ramp(pen, start, start.thickness, face_whole_arc(face, from + direction * done));
    }
    for (int detour = next_detour(face, from + direction * done, direction); detour >= 0;
         detour = (detour + direction + face->detours.count) % face->detours.count) {
        double leaves = done + detour_distance(face, detour, from + direction * done, direction);
        double returns = leaves + face->detours.at[detour].returns - face->detours.at[detour].leaves;
        if (leaves >= length) break;
        trace_face(pen, turn, from, done, leaves);
        done = max(done, leaves);
        if (!take_detour(pen, turn, detour, min(returns / length, 1))) trace_face(pen, turn, from, done, returns);
        done = max(returns, done + 1e-5);
    }
    trace_face(pen, turn, from, done, length);
    return from + direction * max(length, done);
}

static double arc_beside(const OuterFace *face, const OuterFace *other, double other_arc) {
    return element_nearest(&face->lap, element_at(&other->lap, other_arc).tip, 0).arc;
}

static void choose_drift(const Settings *settings, Turn *turn, double arc, double goal) {
    const OuterFace *face = turn->upper;
    int direction = contour_direction(settings, face->whole), left = turn->last_ramp - turn->number;
    // The first ramp ends where it began, and the last only makes up what the others have missed.
    double ahead =
        turn->number > 1 && !isnan(goal) ? direction * arc_between(&face->lap, arc, goal) / face->lap.length : 0;
    double limit = left > 0 ? MAX_DRIFT : 0.5;
    turn->drift = clamp(ahead / max_int(left, 1), -limit, limit);
    if (face->main < 0) return;
    // A turn that would end near the joint of the inner beads ends there. They are then laid at their own height, and
    // once in every turn however the joint wanders.
    const Detour *joint = &face->detours.at[face->main];
    double to_joint =
        direction * arc_between(&face->lap, arc, direction > 0 ? joint->returns : joint->leaves) / face->lap.length;
    bool has_time = isnan(goal) || (left > 0 && fabs(ahead - to_joint) < left * MAX_DRIFT / 2);
    if (has_time && fabs(to_joint) < JOINT_REACH) turn->drift = to_joint;
}

// Tells whether a place on a contour lies too far inside for a link to reach the face.
static bool is_deep_inside(const Settings *settings, const OuterFace *face, double arc) {
    if (face->main < 0 || isnan(arc)) return false;
    return element_nearest(&face->lap, element_at(face->whole, arc).tip, 0).distance > settings->longest_connection;
}

void trace_spiral(Pen *pen, const Stop *stops, int count) {
    const Settings *settings = pen->settings;
    Arena *scratch = arena_child(pen->arena);
    OuterFace *faces = NEW(scratch, OuterFace, count);
    for (int i = 0; i < count; i++) faces[i] = face_of(scratch, &pen->elements[stops[i].element], settings->bead_width);
    // A path that must leave from deep inside lays its last contour flat.
    bool ends_flat = is_deep_inside(settings, &faces[count - 1], stops[count - 1].exit);
    int n = count - 1 - ends_flat;
    double *goal = NEW(scratch, double, count); // the seam that would lead straight up to the exit
    goal[count - 1] = face_lap_arc(&faces[count - 1], stops[count - 1].exit);
    for (int i = count - 2; i > 0; i--)
        goal[i] = isnan(goal[i + 1]) ? NAN : arc_beside(&faces[i], &faces[i + 1], goal[i + 1]);

    Stop first = {.element = stops[0].element, .entry = stops[0].entry, .exit = stops[0].entry};
    double arc = face_lap_arc(&faces[0], first.entry);
    if (is_deep_inside(settings, &faces[0], first.entry)) first.exit = face_whole_arc(&faces[0], arc);
    trace_element(pen, first, false, false);
    Turn turn = {.last_ramp = n};
    for (int i = 1; i <= n; i++) {
        pen->element = stops[i].element;
        turn = (Turn){&faces[i - 1], &faces[i], i, n, .inner_top = turn.inner_top};
        arc = arc_beside(turn.upper, turn.lower, arc);
        choose_drift(settings, &turn, arc, goal[i]);
        arc = trace_turn(pen, &turn, arc);
    }
    int first_of_rim = pen->moves.count;
    arc = trace_turn(pen, &(Turn){&faces[n], &faces[n], n + 1, n, .inner_top = turn.inner_top}, arc);
    for (int i = first_of_rim; i < pen->moves.count && !ends_flat; i++) pen->moves.at[i].levels_rim = true;
    if (ends_flat) {
        double entry = face_whole_arc(&faces[n + 1], arc_beside(&faces[n + 1], &faces[n], arc));
        trace_element(pen, (Stop){.element = stops[n + 1].element, .entry = entry, .exit = stops[n + 1].exit}, false,
                      false);
    }
    arena_free(scratch);
}
