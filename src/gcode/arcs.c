// Arc fitting. A run's circle goes through its two ends and its middle vertex; the run is doubled while that fits,
// and then its end is found by bisection.
#include "gcode/arcs.h"

#include "path/feed.h"
#include "printer/bed.h"
#include "printer/firmware.h"

// A shorter run is no shorter as an arc.
enum { FEWEST_MOVES = 3 };
// Bounds the work where a path hardly moves.
enum { MAX_TINY_MOVES = 64 };

// In mm. Marlin and Klipper cut an arc into chords this long, which stray from a small circle.
static const double FIRMWARE_CHORD = 1;
// In mm. Firmware finds points from the centre in single precision, which from further off is coarser than a step.
static const double LARGEST_RADIUS = 2000;
// A change of width, flow or speed by under this share is finer than an extruder delivers.
static const double ALIKE = 0.01;

static bool is_alike(double a, double b) { return fabs(a - b) <= ALIKE * a; }

static double flow_of(const Move *move) { return move->width * move->thickness * (1 + move->extra_flow); }

static bool continues(const Move *first, const Move *move) {
    return move->role == first->role && move->layer == first->layer && is_alike(first->width, move->width) &&
           is_alike(flow_of(first), flow_of(move)) && is_alike(first->pace, move->pace);
}

static double flat_cross(Vec3 a, Vec3 b) { return a.x * b.y - a.y * b.x; }

static bool circle_through(Vec3 a, Vec3 b, Vec3 c, FittedArc *arc) {
    Vec3 u = vec_sub(b, a), v = vec_sub(c, a);
    double twice_area = flat_cross(u, v), uu = flat_distance_squared(a, b), vv = flat_distance_squared(a, c);
    if (twice_area == 0) return false;
    arc->centre =
        (Vec3){a.x + (v.y * uu - u.y * vv) / (2 * twice_area), a.y + (u.x * vv - v.x * uu) / (2 * twice_area), 0};
    arc->clockwise = twice_area < 0;
    return true;
}

// Returns the angle from one point to the other about the centre, in the arc's own direction, from -π to π.
static double angle_between(const FittedArc *arc, Vec3 from, Vec3 to) {
    Vec3 a = vec_sub(from, arc->centre), b = vec_sub(to, arc->centre);
    return atan2(arc->clockwise ? flat_cross(b, a) : flat_cross(a, b), a.x * b.x + a.y * b.y);
}

// A chord is furthest outside the circle at an end, and furthest inside where it is nearest to the centre.
static double chord_error(const FittedArc *arc, double radius, Vec3 from, Vec3 to) {
    Vec3 nearest = vec_mix(from, to, flat_nearest_on_segment(arc->centre, from, to));
    double outside = max(flat_distance(from, arc->centre), flat_distance(to, arc->centre)) - radius;
    return max(outside, radius - flat_distance(nearest, arc->centre));
}

// An arc is kept under half a turn, and longer than a firmware's chord, so that none can be taken for a whole circle.
static FittedArc try_arc(const Move *first, int count, double max_volume, const Settings *settings) {
    double tolerance = settings->tolerance * settings->bead_width - GCODE_ROUNDING_MM;
    Vec3 start = first[-1].tip, end = first[count - 1].tip;
    FittedArc arc = {.moves = count, .speed = INFINITY}, none = {0};
    if (!circle_through(start, first[(count - 1) / 2].tip, end, &arc)) return none;
    double radius = flat_distance(start, arc.centre), sweep = angle_between(&arc, start, end), angle = 0, low_error = 0;
    arc.flat_length = radius * sweep;
    if (radius > LARGEST_RADIUS || 8 * radius * tolerance < square(FIRMWARE_CHORD) || arc.flat_length < FIRMWARE_CHORD)
        return none;
    for (const Move *move = first; move < first + count; move++) {
        double aside = chord_error(&arc, radius, move[-1].tip, move->tip);
        if (aside > tolerance || !continues(first, move) || bed_margin(settings, move->tip) < tolerance) return none;
        double step = angle_between(&arc, move[-1].tip, move->tip);
        angle += step;
        double error = fabs(move->tip.z - mix(start.z, end.z, angle / sweep));
        if (step <= 0 || square(aside) + square(max(error, low_error)) > square(tolerance)) return none;
        low_error = error;
        arc.volume += move_volume(move[-1].tip, move);
        arc.speed = min(arc.speed, wanted_speed(settings, move));
    }
    return angle < sweep + PI && arc.volume <= max_volume ? arc : none;
}

// Returns how many moves the shortest arc from here would take.
static int fewest_moves(const Move *first, int count) {
    int moves = FEWEST_MOVES;
    while (moves < min_int(count, MAX_TINY_MOVES) &&
           flat_distance(first[-1].tip, first[moves - 1].tip) < FIRMWARE_CHORD)
        moves++;
    return moves;
}

FittedArc fit_arc(const Move *first, int count, double max_volume, const Settings *settings) {
    FittedArc best = {0};
    int fits = fewest_moves(first, count) - 1, fails = count + 1;
    for (bool doubling = true; fits + 1 < fails;) {
        int moves = !best.moves ? fits + 1 : doubling ? min_int(2 * fits, count) : (fits + fails) / 2;
        FittedArc arc = try_arc(first, moves, max_volume, settings);
        if (arc.moves)
            best = arc, fits = moves;
        else
            fails = moves, doubling = false;
    }
    return best;
}
