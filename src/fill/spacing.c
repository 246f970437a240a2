// The room to one side of a spot is the radius of the largest empty disc that touches the bead there. Relaxing moves
// each spot toward equal room on both sides, and toward the bend of its neighbours along the line: the two terms of
// Zhao et al., "DSCarver", 2018, solved here by Gauss-Seidel steps.
#include "fill/spacing.h"

#include "base/grid.h"

// In bead widths.
static const double REACH = 1.8;       // a side with no bead this near is a free edge
static const double OWN_ARC = 0.95;    // nearer along its own line than this, a spot is no neighbour
static const double IN_LINE = 0.12;    // nor is one this close to the tangent, such as a second pass
static const double LAYER_ROOM = 0.35; // a layer with less to one side rests on its neighbour, and stays
static const double FILL_SHIFT = 0.7, LAYER_SHIFT = 0.35; // the furthest that a spot moves
static const double SETTLED = 0.002;                      // a spot that moves less wakes no neighbour

static const double SHEET_THICKNESSES = 1.5; // a bead further above or below lies on another sheet
static const double SPACING_GAIN = 0.7, BENDING_GAIN = 0.25, SLIDING_GAIN = 0.3;
enum { ROUNDS = 6, STEPS_PER_ROUND = 8, NONE = -1 };

typedef struct {
    int beside[2];  // the nearest spot to the right and to the left, or NONE
    double room[2]; // mm
    int woken;      // the last step in which it, or a neighbour, moved
} View;

typedef struct {
    const Sheet *sheet;
    Spot *spots;
    View *views;
    int count;
} Solver;

static bool has_before(const Solver *solver, int i) { return solver->spots[i].continues; }
static bool has_after(const Solver *solver, int i) { return i + 1 < solver->count && solver->spots[i + 1].continues; }
static double flat_dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y; }

static Vec3 left_normal(const Solver *solver, int i) {
    Vec3 way = vec_sub(solver->spots[i + has_after(solver, i)].at, solver->spots[i - has_before(solver, i)].at);
    return vec_unit((Vec3){-way.y, way.x, 0});
}

static bool may_neighbour(const Solver *solver, const Spot *spot, const Spot *other) {
    return fabs(other->arc - spot->arc) > OWN_ARC * solver->sheet->width &&
           fabs(other->at.z - spot->at.z) <= SHEET_THICKNESSES * most(spot->thickness, other->thickness);
}

// Returns the radius of the disc that touches p on the side of `normal`, and passes through q.
static double disc_radius(const Solver *solver, Vec3 p, Vec3 normal, Vec3 q) {
    Vec3 to = vec_sub(q, p);
    double aside = flat_dot(to, normal);
    return aside > IN_LINE * solver->sheet->width ? flat_dot(to, to) / (2 * aside) : INFINITY;
}

static void look_around(const Solver *solver, const Grid *grid, int i) {
    const Spot *spot = &solver->spots[i];
    View *view = &solver->views[i];
    Vec3 left = left_normal(solver, i);
    double width = solver->sheet->width, reach = REACH * width + solver->sheet->wall_half_width - width / 2;
    double smallest[2] = {reach / 2, reach / 2};
    view->beside[0] = view->beside[1] = NONE;
    GridSearch search = grid_search(grid, spot->at, reach);
    for (int k; (k = grid_next(&search)) >= 0;) {
        Vec3 to = vec_sub(solver->spots[k].at, spot->at);
        double aside = flat_dot(to, left);
        int side = aside > 0;
        if (flat_dot(to, to) >= 2 * fabs(aside) * smallest[side] || fabs(aside) <= IN_LINE * width) continue;
        if (!may_neighbour(solver, spot, &solver->spots[k])) continue;
        smallest[side] = flat_dot(to, to) / (2 * fabs(aside));
        view->beside[side] = k;
    }
}

// The disc shrinks until it touches the line through the neighbour, not just the neighbour itself.
static double disc_to_line(const Solver *solver, const Spot *spot, Vec3 normal, int other) {
    double radius = disc_radius(solver, spot->at, normal, solver->spots[other].at);
    if (isinf(radius)) return solver->sheet->width / 2;
    Vec3 centre = vec_add(spot->at, vec_scale(normal, radius)), from = solver->spots[other].at;
    for (int next = other - has_before(solver, other); next <= other + has_after(solver, other); next++) {
        if (next == other || !may_neighbour(solver, spot, &solver->spots[next])) continue;
        Vec3 to = solver->spots[next].at;
        double along = flat_nearest_on_segment(centre, from, to);
        if (along > 0) radius = least(radius, disc_radius(solver, spot->at, normal, vec_mix(from, to, along)));
    }
    return radius;
}

// Sets the room to both sides, and returns whether the spot lies between neighbours that leave it free to move.
static bool measure_room(const Solver *solver, int i, Vec3 left) {
    const Spot *spot = &solver->spots[i];
    View *view = &solver->views[i];
    double width = solver->sheet->width;
    bool is_free = !spot->pinned;
    for (int side = 0; side < 2; side++) {
        double *room = &view->room[side];
        *room = width / 2;
        if (view->beside[side] == NONE) {
            is_free = false;
            continue;
        }
        double radius =
            least(disc_to_line(solver, spot, vec_scale(left, side ? 1 : -1), view->beside[side]), width * REACH);
        SpotKind kind = solver->spots[view->beside[side]].kind;
        if (spot->kind == SPOT_LAYER && kind != SPOT_FILL) {
            is_free &= radius > LAYER_ROOM * width;
            *room = most(radius, width / 2);
        } else {
            *room = kind == SPOT_STEEP ? most(2 * radius - solver->sheet->wall_half_width, 0) : radius;
        }
    }
    return is_free;
}

// A fill is smoothed in its shape. A layer's shape is the model's, so only its shift is smoothed.
static Vec3 shape_at(const Solver *solver, int i, SpotKind kind) {
    const Spot *spot = &solver->spots[i];
    return kind == SPOT_FILL ? spot->at : vec_sub(spot->at, spot->home);
}

// Returns the way from a spot to its place on the chord between those before and after it.
static Vec3 to_chord(const Solver *solver, int i, SpotKind kind) {
    if (!has_before(solver, i) || !has_after(solver, i)) return (Vec3){0, 0, 0};
    const Spot *spot = &solver->spots[i];
    double along = (spot->arc - spot[-1].arc) / (spot[1].arc - spot[-1].arc);
    Vec3 chord = vec_mix(shape_at(solver, i - 1, kind), shape_at(solver, i + 1, kind), along);
    return vec_sub(chord, shape_at(solver, i, kind));
}

static Vec3 pull_on(const Solver *solver, int i, Vec3 left) {
    const View *view = &solver->views[i];
    SpotKind kind = solver->spots[i].kind;
    Vec3 chord = to_chord(solver, i, kind), ahead = {left.y, -left.x, 0}, bend = chord;
    if (kind == SPOT_FILL)
        bend = vec_sub(chord, vec_mix(to_chord(solver, i - 1, kind), to_chord(solver, i + 1, kind), 0.5));
    double aside = SPACING_GAIN * (view->room[1] - view->room[0]) + BENDING_GAIN * flat_dot(bend, left);
    return vec_add(vec_scale(left, aside), vec_scale(ahead, SLIDING_GAIN * flat_dot(chord, ahead)));
}

static bool is_awake(const Solver *solver, int i, int step) {
    const View *views = solver->views;
    int woken = most_int(views[i].woken, most_int(views[i - 1].woken, views[i + 1].woken));
    for (int side = 0; side < 2; side++)
        if (views[i].beside[side] != NONE) woken = most_int(woken, views[views[i].beside[side]].woken);
    return woken >= step - 1;
}

static void move_spot(const Solver *solver, int i, int step) {
    Spot *spot = &solver->spots[i];
    Vec3 left = left_normal(solver, i);
    if (!measure_room(solver, i, left)) return;
    double width = solver->sheet->width, limit = (spot->kind == SPOT_FILL ? FILL_SHIFT : LAYER_SHIFT) * width;
    Vec3 to = vec_add(spot->at, pull_on(solver, i, left));
    double shift = flat_distance(to, spot->home);
    if (shift > limit) to = vec_mix(spot->home, to, limit / shift);
    if (flat_distance_squared(to, spot->at) > square(SETTLED * width)) solver->views[i].woken = step;
    spot->at = to;
}

static void look_again(Arena *scratch, const Solver *solver, int step) {
    Arena *arena = arena_child(scratch);
    Box *boxes = NEW(arena, Box, solver->count);
    for (int i = 0; i < solver->count; i++) boxes[i].lo = boxes[i].hi = solver->spots[i].at;
    Grid grid = grid_new(arena, boxes, solver->count, solver->sheet->width);
    for (int i = 0; i < solver->count; i++)
        if (solver->spots[i].kind != SPOT_STEEP && solver->views[i].woken >= step - STEPS_PER_ROUND)
            look_around(solver, &grid, i);
    arena_free(arena);
}

// Round the outside of a bend there is more area than the room suggests, and round the inside less.
static double width_for_area(const Solver *solver, int i, Vec3 left) {
    const View *view = &solver->views[i];
    if (!has_before(solver, i) || !has_after(solver, i)) return view->room[0] + view->room[1];
    const Spot *spot = &solver->spots[i];
    Vec3 in = vec_sub(spot->at, spot[-1].at), out = vec_sub(spot[1].at, spot->at);
    double turn =
        flat_dot(out, left) / sqrt(flat_dot(out, out) + 1e-18) - flat_dot(in, left) / sqrt(flat_dot(in, in) + 1e-18);
    double bend = clamp(2 * turn / (spot[1].arc - spot[-1].arc), -2 / solver->sheet->width, 2 / solver->sheet->width);
    return view->room[1] * (1 - bend * view->room[1] / 2) + view->room[0] * (1 + bend * view->room[0] / 2);
}

void even_out(Arena *scratch, Sheet *sheet, bool relax) {
    Solver solver = {sheet, sheet->spots.at, NEW(scratch, View, sheet->spots.count), sheet->spots.count};
    int steps = relax ? ROUNDS * STEPS_PER_ROUND : 0;
    for (int step = 0; step < steps; step++) {
        if (step % STEPS_PER_ROUND == 0) look_again(scratch, &solver, step);
        for (int i = 1; i + 1 < solver.count; i++)
            if (!solver.spots[i].pinned && is_awake(&solver, i, step)) move_spot(&solver, i, step);
    }
    look_again(scratch, &solver, steps);
    for (int i = 0; i < solver.count; i++) {
        if (solver.spots[i].kind == SPOT_STEEP) continue;
        Vec3 left = left_normal(&solver, i);
        measure_room(&solver, i, left);
        solver.spots[i].room = (float)width_for_area(&solver, i, left);
    }
}
