// Sweeps a bead's cross-section along its moves: flat above and below, round at the sides, as the nozzle leaves it.
#include "output/beads.h"

enum { MOST_CORNERS = 10 };

static const double SHARPEST_MITRE = 0.94;   // cosine of the turn; a sharper one is rounded
static const double ROUNDING_STEP = PI / 10; // radians
static const double SHORTEST_MOVE = 3;       // samples; shorter ones are merged
static const double FINE_THICKNESS = 3;      // samples; a thinner bead has fewer corners

// The outward directions of one side's corners, as (sideways, up).
static const double ROUND_SIDE[][2] = {{0, 1}, {0.7071, 0.7071}, {1, 0}, {0.7071, -0.7071}, {0, -1}};
static const double FINE_SIDE[][2] = {{0, 1}, {1, 0}, {0, -1}};

typedef struct {
    Corner corners[MOST_CORNERS];
} Section;

typedef struct {
    Canvas *canvas;
    int paint;
    const double (*side)[2];
    int side_count;
    Section last;
} Sweep;

static Section section_at(const Sweep *sweep, Vec3 tip, const Move *bead, Vec3 heading) {
    double radius = least(bead->width, bead->thickness) / 2;
    double flat = bead->width / 2 - radius, half_thickness = bead->thickness / 2;
    Section section;
    for (int i = 0; i < 2 * sweep->side_count; i++) {
        double sign = i < sweep->side_count ? 1 : -1;
        const double *outward = sweep->side[i % sweep->side_count];
        double across = sign * (flat + radius * outward[0]), up = sign * outward[1];
        Vec3 p = {tip.x - heading.y * across, tip.y + heading.x * across, tip.z + (up - 1) * half_thickness};
        Vec3 normal = {-heading.y * sign * outward[0], heading.x * sign * outward[0], up};
        section.corners[i] = (Corner){camera_project(&sweep->canvas->camera, p), normal};
    }
    return section;
}

static void sweep_to(Sweep *sweep, Vec3 tip, const Move *bead, Vec3 heading) {
    Section next = section_at(sweep, tip, bead, heading);
    const Corner *from = sweep->last.corners, *to = next.corners;
    Vec3 toward = sweep->canvas->camera.toward;
    for (int count = 2 * sweep->side_count, i = count - 1, j = 0; j < count; i = j++) {
        if (most(most(vec_dot(from[i].normal, toward), vec_dot(from[j].normal, toward)),
                 most(vec_dot(to[i].normal, toward), vec_dot(to[j].normal, toward))) < 0)
            continue;
        canvas_triangle(sweep->canvas, &from[i], &from[j], &to[j], sweep->paint);
        canvas_triangle(sweep->canvas, &from[i], &to[j], &to[i], sweep->paint);
    }
    sweep->last = next;
}

// Spins the section on the spot, which rounds a corner; half a turn makes a round end.
static void spin(Sweep *sweep, Vec3 tip, const Move *bead, Vec3 heading, double angle) {
    double start = atan2(heading.y, heading.x);
    int steps = (int)ceil(fabs(angle) / ROUNDING_STEP);
    for (int step = 1; step <= steps; step++) {
        double now = start + angle * step / steps;
        sweep_to(sweep, tip, bead, (Vec3){cos(now), sin(now), 0});
    }
}

static Vec3 heading_between(Vec3 from, Vec3 to, Vec3 otherwise) {
    return flat_distance(from, to) > 1e-9 ? vec_unit((Vec3){to.x - from.x, to.y - from.y, 0}) : otherwise;
}

static int next_stop(const Sweep *sweep, const Move *moves, int count, int from) {
    double shortest_squared = square(SHORTEST_MOVE / sweep->canvas->camera.per_mm);
    int to = from + 1;
    while (to < count - 1 && flat_distance_squared(moves[from].tip, moves[to].tip) < shortest_squared) to++;
    return to;
}

void draw_bead(Canvas *canvas, const Move *moves, int count, int paint) {
    if (count < 2) return;
    Sweep sweep = {.canvas = canvas, .paint = paint, .side = ROUND_SIDE, .side_count = COUNT_OF(ROUND_SIDE)};
    if (moves[count / 2].thickness * canvas->camera.per_mm < FINE_THICKNESS) {
        sweep.side = FINE_SIDE;
        sweep.side_count = COUNT_OF(FINE_SIDE);
    }
    int at = next_stop(&sweep, moves, count, 0);
    Vec3 heading = heading_between(moves[0].tip, moves[at].tip, (Vec3){1, 0, 0});
    Vec3 backward = vec_scale(heading, -1);
    sweep.last = section_at(&sweep, moves[0].tip, &moves[at], backward);
    spin(&sweep, moves[0].tip, &moves[at], backward, PI);
    while (at < count - 1) {
        int next = next_stop(&sweep, moves, count, at);
        Vec3 tip = moves[at].tip, onward = heading_between(tip, moves[next].tip, heading);
        if (vec_dot(heading, onward) >= SHARPEST_MITRE) {
            sweep_to(&sweep, tip, &moves[at], vec_unit(vec_add(heading, onward)));
        } else {
            sweep_to(&sweep, tip, &moves[at], heading);
            spin(&sweep, tip, &moves[next], heading, atan2(vec_cross(heading, onward).z, vec_dot(heading, onward)));
        }
        heading = onward;
        at = next;
    }
    sweep_to(&sweep, moves[at].tip, &moves[at], heading);
    spin(&sweep, moves[at].tip, &moves[at], heading, PI);
}
