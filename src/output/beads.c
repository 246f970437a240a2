// Sweeps a bead's cross-section along its moves: flat above and below, round at the sides, as the nozzle leaves it.
#include "output/beads.h"

enum { MAX_CORNERS = 10 };

static const double SHARPEST_MITRE = 0.94;   // cosine of the turn; a sharper one is rounded
static const double ROUNDING_STEP = PI / 10; // radians
static const double SHORTEST_MOVE = 3;       // samples; shorter ones are merged
static const double FINE_THICKNESS = 6;      // samples; a thinner bead has fewer corners

// A corner of the section's rounded side, as (sideways, up).
typedef struct {
    double place[2], normal[2];
} SideCorner;

// The top is shaded as if a little domed, which tells neighbours in a base apart. Fine beads are shaded as if less
// round than they are, or their stripes would beat with the pixels.
static const SideCorner ROUND_SIDE[] = {{{0, 1}, {0.3, 0.95}},
                                        {{0.7, 0.7}, {0.7, 0.7}},
                                        {{1, 0}, {1, 0}},
                                        {{0.7, -0.7}, {0.7, -0.7}},
                                        {{0, -1}, {0.3, -0.95}}};
static const SideCorner FINE_SIDE[] = {{{0.5, 1}, {0.7, 0.7}}, {{1, 0}, {0.98, 0.2}}, {{0.5, -1}, {0.9, -0.4}}};

typedef struct {
    Corner corners[MAX_CORNERS];
} BeadProfile;

typedef struct {
    Canvas *canvas;
    int paint;
    const SideCorner *side;
    int side_count;
    BeadProfile last;
} Sweep;

static BeadProfile section_at(const Sweep *sweep, Vec3 tip, const Move *bead, Vec3 heading) {
    double radius = min(bead->width, bead->thickness) / 2;
    double flat = bead->width / 2 - radius, half_thickness = bead->thickness / 2;
    BeadProfile section;
    for (int i = 0; i < 2 * sweep->side_count; i++) {
        double sign = i < sweep->side_count ? 1 : -1;
        const SideCorner *corner = &sweep->side[sign > 0 ? i : 2 * sweep->side_count - 1 - i];
        double across = sign * (flat + radius * corner->place[0]), outward = sign * corner->normal[0];
        Vec3 p = {tip.x - heading.y * across, tip.y + heading.x * across,
                  tip.z + (corner->place[1] - 1) * half_thickness};
        Vec3 normal = {-heading.y * outward, heading.x * outward, corner->normal[1]};
        section.corners[i] = (Corner){camera_project(&sweep->canvas->camera, p), normal};
    }
    return section;
}

// The margin allows for shading normals that are not the true ones.
static bool faces_away(const Sweep *sweep, const Corner *a, const Corner *b) {
    return vec_dot(vec_add(a->normal, b->normal), sweep->canvas->camera.toward) < -0.8;
}

static void sweep_to(Sweep *sweep, Vec3 tip, const Move *bead, Vec3 heading) {
    BeadProfile next = section_at(sweep, tip, bead, heading);
    const Corner *from = sweep->last.corners, *to = next.corners;
    for (int count = 2 * sweep->side_count, i = count - 1, j = 0; j < count; i = j++) {
        if (faces_away(sweep, &from[i], &from[j]) && faces_away(sweep, &to[i], &to[j])) continue;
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
