// Relaxing minimises a sum of squares with the two terms of Zhao et al. 2018: how far each spot's distance
// to the bead on either side departs from the local mean, and how fast the line's bend changes. It takes Jacobi steps
// with momentum. A bead's room to one side is then the radius of the largest empty disc that touches it there.
#include "fill/spacing.h"

#include "base/grid.h"

// In bead widths.
static const double REACH = 2;                            // a side with no bead this near is a free edge
static const double OWN_ARC = 0.95;                       // nearer along its own line than this, a spot is no neighbour
static const double IN_LINE = 0.12;                       // nor is one this close to the tangent, such as a second pass
static const double TWIN_DISTANCE = 0.3;                  // one in line and this near is a second pass
static const double LAYER_GAP = 0.7;                      // a layer this near to the next rests on it, and stays
static const double FILL_SHIFT = 0.9, LAYER_SHIFT = 0.35; // the furthest that a spot moves
static const double LONGEST_STEP = 0.06;
static const double SETTLED = 0.004; // a spot that moves less stirs no other
static const double TIGHT_SAG = 0.1; // from a spot to the chord past it; a sharper corner is rounded

static const double OBLIQUE_ROOM = 0.62;     // of the distance to a neighbour that lies more ahead than beside
static const double SHEET_THICKNESSES = 1.5; // a bead further above or below lies on another sheet
static const double SPACING_GAIN = 0.6, BENDING_GAIN = 0.2, ROUNDING_GAIN = 0.3, SLIDING_GAIN = 0.05, MOMENTUM = 0.8;
enum {
    ROUNDS = 4, // each finds the neighbours afresh
    STEPS_PER_ROUND = 8,
    AWAKE_STEPS = 1,  // for which a stirred spot goes on taking part
    REST_SPOTS = 400, // over which the local mean is taken
    NONE = -1,
};

// What the solver knows of a spot.
typedef struct {
    int beside[2]; // the nearest spot to the right and to the left, or NONE
    bool is_free;
    double gap, rest; // mm: the mean of its two springs, or 0; and the length that they seek
    double stiffness; // the sum of the weights in `pull`
    Vec3 pull, velocity;
    Vec3 sag; // from the spot to its place on the chord between those before and after it
} State;

typedef struct {
    const Sheet *sheet;
    Spot *spots;
    State *states;
    signed char *stirred; // for each spot, the last step before which it or a neighbour moved
    int count;
} Solver;

static bool has_before(const Solver *solver, int i) { return solver->spots[i].continues; }
static bool has_after(const Solver *solver, int i) { return i + 1 < solver->count && solver->spots[i + 1].continues; }
static double flat_dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y; }
static Vec3 flat_way(Vec3 from, Vec3 to) { return (Vec3){to.x - from.x, to.y - from.y, 0}; }

static Vec3 left_normal(const Solver *solver, int i) {
    Vec3 way = flat_way(solver->spots[i - has_before(solver, i)].at, solver->spots[i + has_after(solver, i)].at);
    return vec_unit((Vec3){-way.y, way.x, 0});
}

static bool may_neighbour(const Solver *solver, const Spot *spot, const Spot *other) {
    return fabs(other->arc - spot->arc) > OWN_ARC * solver->sheet->width &&
           fabs(other->at.z - spot->at.z) <= SHEET_THICKNESSES * most(spot->thickness, other->thickness);
}

// Where a path runs along a bead twice, the passes must stay on one another.
static bool is_twin(const Solver *solver, const Spot *spot, const Spot *other, double aside) {
    return other->kind != SPOT_STEEP && fabs(aside) <= IN_LINE * solver->sheet->width &&
           may_neighbour(solver, spot, other);
}

// Finds, on either side, the spot that the largest empty disc touches.
static void look_around(const Solver *solver, const Grid *grid, int i) {
    Spot *spot = &solver->spots[i];
    int *beside = solver->states[i].beside;
    Vec3 left = left_normal(solver, i);
    double width = solver->sheet->width, reach = REACH * width + solver->sheet->wall_inset;
    double smallest[2] = {reach, reach}; // diameters
    beside[0] = beside[1] = NONE;
    // Most spots have both neighbours at about one width, and need no wider search.
    for (double within = 0.6 * reach;; within = reach) {
        GridSearch search = grid_search(grid, spot->at, within);
        for (int k; (k = grid_next(&search)) >= 0;) {
            Vec3 to = flat_way(spot->at, solver->spots[k].at);
            double aside = flat_dot(to, left);
            int side = aside > 0;
            if (flat_dot(to, to) < square(TWIN_DISTANCE * width) && is_twin(solver, spot, &solver->spots[k], aside))
                spot->pinned = spot->is_shared = true;
            if (flat_dot(to, to) >= fabs(aside) * smallest[side] || fabs(aside) <= IN_LINE * width) continue;
            if (!may_neighbour(solver, spot, &solver->spots[k])) continue;
            smallest[side] = flat_dot(to, to) / fabs(aside);
            beside[side] = k;
        }
        if (most(smallest[0], smallest[1]) <= within) return;
    }
}

static void look_again(Arena *scratch, const Solver *solver, int since) {
    Arena *arena = arena_child(scratch);
    Box *boxes = NEW(arena, Box, solver->count);
    for (int i = 0; i < solver->count; i++) boxes[i].lo = boxes[i].hi = solver->spots[i].at;
    Grid grid = grid_new(arena, boxes, solver->count, solver->sheet->width / 2);
    for (int i = 0; i < solver->count; i++)
        if (solver->stirred[i] >= since && solver->spots[i].kind != SPOT_STEEP) look_around(solver, &grid, i);
    arena_free(arena);
}

// A place on a line: `along` of the way from one spot to another.
typedef struct {
    int from, to;
    double along;
    Vec3 at;
} Foot;

// Returns the place nearest to p on the stretches that meet at a spot's neighbour.
static Foot foot_beside(const Solver *solver, const Spot *spot, int other, Vec3 p) {
    const Spot *spots = solver->spots;
    int before = other - has_before(solver, other), after = other + has_after(solver, other);
    int to = flat_dot(flat_way(spots[other].at, p), flat_way(spots[before].at, spots[after].at)) > 0 ? after : before;
    double along =
        may_neighbour(solver, spot, &spots[to]) ? flat_nearest_on_segment(p, spots[other].at, spots[to].at) : 0;
    return (Foot){other, to, along, vec_mix(spots[other].at, spots[to].at, along)};
}

static void add_pull(State *state, Vec3 pull, double weight) {
    state->pull = vec_add(state->pull, vec_scale(pull, weight));
    state->stiffness += fabs(weight);
}

// Returns by how many mm a spot should lie further from a steep wall than from other beads.
static double wall_allowance(const Solver *solver, int i, Vec3 wall) {
    const Sheet *sheet = solver->sheet;
    double at_first = flat_distance(solver->spots[i].home, wall) - sheet->wall_inset - solver->states[i].rest;
    return sheet->wall_inset + clamp(at_first, -sheet->stagger, sheet->stagger);
}

// Joins a spot to its neighbours by springs.
static void pull_neighbours(const Solver *solver, int i) {
    const Spot *spot = &solver->spots[i];
    State *state = &solver->states[i];
    double width = solver->sheet->width, sum = 0;
    double weight = (spot[has_after(solver, i)].arc - spot[-has_before(solver, i)].arc) / width;
    state->is_free = !spot->pinned && state->beside[0] != NONE && state->beside[1] != NONE;
    for (int side = 0; side < 2; side++) {
        if (state->beside[side] == NONE) continue;
        Foot foot = foot_beside(solver, spot, state->beside[side], spot->at);
        if (foot.along > 0.5) state->beside[side] = foot.to;
        SpotKind kind = solver->spots[foot.from].kind;
        double distance = flat_distance(spot->at, foot.at) + 1e-9;
        double gap = distance - (kind == SPOT_STEEP ? wall_allowance(solver, i, foot.at) : 0),
               excess = gap - state->rest;
        if (spot->kind == SPOT_LAYER && kind != SPOT_FILL) {
            state->is_free &= gap > LAYER_GAP * width;
            excess = most(gap - width, 0); // layers may overlap
        }
        Vec3 pull = vec_scale(flat_way(spot->at, foot.at), excess / distance);
        if (kind == SPOT_STEEP) add_pull(state, pull, weight); // in place of the wall's own spring
        add_pull(state, pull, weight);
        add_pull(&solver->states[foot.from], pull, -weight * (1 - foot.along));
        add_pull(&solver->states[foot.to], pull, -weight * foot.along);
        sum += gap;
    }
    state->gap = state->is_free ? sum / 2 : 0;
}

// A fill is smoothed in its shape. A layer's shape is the model's, so only its shift is smoothed.
static Vec3 sag_at(const Solver *solver, int i) {
    if (!has_before(solver, i) || !has_after(solver, i)) return (Vec3){0, 0, 0};
    const Spot *spot = &solver->spots[i];
    double along = (spot->arc - spot[-1].arc) / (spot[1].arc - spot[-1].arc);
    Vec3 sag = flat_way(spot->at, vec_mix(spot[-1].at, spot[1].at, along));
    return spot->kind == SPOT_FILL ? sag
                                   : vec_sub(sag, flat_way(spot->home, vec_mix(spot[-1].home, spot[1].home, along)));
}

static void move_spot(const Solver *solver, int i) {
    Spot *spot = &solver->spots[i];
    State *state = &solver->states[i];
    double width = solver->sheet->width;
    Vec3 left = left_normal(solver, i), ahead = {left.y, -left.x, 0};
    Vec3 bend = vec_sub(state->sag, vec_mix(state[-1].sag, state[1].sag, 0.5));
    double sag = flat_dot(state->sag, left), tight = spot->kind == SPOT_FILL ? TIGHT_SAG * width : 0;
    double aside = SPACING_GAIN * flat_dot(state->pull, left) / state->stiffness + BENDING_GAIN * flat_dot(bend, left) +
                   ROUNDING_GAIN * (sag - clamp(sag, -tight, tight)) + MOMENTUM * flat_dot(state->velocity, left);
    Vec3 to = vec_add(spot->at, vec_scale(left, clamp(aside, -LONGEST_STEP * width, LONGEST_STEP * width)));
    to = vec_add(to, vec_scale(ahead, SLIDING_GAIN * flat_dot(state->sag, ahead)));
    double limit = (spot->kind == SPOT_FILL ? FILL_SHIFT : LAYER_SHIFT) * width;
    if (flat_distance_squared(to, spot->home) > square(limit))
        to = vec_mix(spot->home, to, limit / flat_distance(to, spot->home));
    state->velocity = vec_sub(to, spot->at);
}

// Springs seek the mean spacing of the stretch around them. Any shorter, and the line would buckle to shorten them.
static void set_rest_lengths(const Solver *solver) {
    double width = solver->sheet->width;
    for (int pass = 0; pass < 2; pass++) {
        double sum = 0, total = 0;
        for (int k = 0; k < solver->count; k++) {
            int i = pass ? solver->count - 1 - k : k;
            State *state = &solver->states[i];
            double keep = (pass ? has_after(solver, i) : has_before(solver, i)) ? 1 - 1.0 / REST_SPOTS : 0;
            bool counts = state->gap > 0 && solver->spots[i].kind == SPOT_FILL;
            sum = keep * sum + (counts ? state->gap : 0), total = keep * total + counts;
            double mean = (sum + width) / (total + 1);
            state->rest = pass ? (state->rest + mean) / 2 : mean;
        }
    }
}

static void finish_step(const Solver *solver, int i, int step) {
    State *state = &solver->states[i];
    solver->spots[i].at = vec_add(solver->spots[i].at, state->velocity);
    if (flat_dot(state->velocity, state->velocity) < square(SETTLED * solver->sheet->width)) return;
    const int around[] = {i - 1, i, i + 1, state->beside[0], state->beside[1]};
    for (int k = 0; k < COUNT_OF(around); k++) solver->stirred[around[k]] = (signed char)(step + 1);
}

// Most of a large fill is even from the start, so only spots near one that still moves take part.
static void take_step(Arena *scratch, const Solver *solver, int step, IntList *awake) {
    awake->count = 0;
    for (int i = 0; i < solver->count; i++) {
        if (solver->stirred[i] < step - AWAKE_STEPS || solver->spots[i].kind == SPOT_STEEP) continue;
        PUSH(scratch, *awake, i);
        solver->states[i].pull = (Vec3){0, 0, 0}, solver->states[i].stiffness = 1e-9;
        solver->states[i].sag = sag_at(solver, i);
    }
    for (int k = 0; k < awake->count; k++) pull_neighbours(solver, awake->at[k]);
    for (int k = 0; k < awake->count; k++) {
        if (solver->states[awake->at[k]].is_free)
            move_spot(solver, awake->at[k]);
        else
            solver->states[awake->at[k]].velocity = (Vec3){0, 0, 0};
    }
    for (int k = 0; k < awake->count; k++) finish_step(solver, awake->at[k], step);
}

// Returns the radius of the disc that touches p on the side of `normal`, and passes through q.
static double disc_radius(Vec3 p, Vec3 normal, Vec3 q) {
    Vec3 to = flat_way(p, q);
    return flat_dot(to, to) / most(2 * flat_dot(to, normal), 1e-9);
}

static double room_toward(const Solver *solver, const Spot *spot, Vec3 normal, int other) {
    double half_width = solver->sheet->width / 2;
    if (other == NONE) return half_width;
    double radius = disc_radius(spot->at, normal, solver->spots[other].at);
    Foot foot = foot_beside(solver, spot, other, vec_add(spot->at, vec_scale(normal, radius)));
    radius =
        least(least(radius, disc_radius(spot->at, normal, foot.at)), OBLIQUE_ROOM * flat_distance(spot->at, foot.at));
    SpotKind kind = solver->spots[other].kind;
    if (spot->kind == SPOT_LAYER && kind != SPOT_FILL) return most(radius, half_width);
    return kind == SPOT_STEEP ? most(2 * radius - half_width - solver->sheet->wall_inset, 0) : radius;
}

// Round the outside of a bend there is more area than the room suggests, and round the inside less.
static double width_for_room(const Solver *solver, int i) {
    const Spot *spot = &solver->spots[i];
    Vec3 normal = left_normal(solver, i);
    double right = room_toward(solver, spot, vec_scale(normal, -1), solver->states[i].beside[0]);
    double left = room_toward(solver, spot, normal, solver->states[i].beside[1]);
    if (!has_before(solver, i) || !has_after(solver, i)) return left + right;
    Vec3 turn = vec_sub(vec_unit(flat_way(spot->at, spot[1].at)), vec_unit(flat_way(spot[-1].at, spot->at)));
    double sharpest = 2 / solver->sheet->width;
    double bend = clamp(2 * flat_dot(turn, normal) / (spot[1].arc - spot[-1].arc), -sharpest, sharpest);
    return left * (1 - bend * left / 2) + right * (1 + bend * right / 2);
}

static void relax_spots(Arena *scratch, const Solver *solver) {
    IntList awake = {0};
    set_rest_lengths(solver);
    for (int i = 0; i < solver->count; i++)
        if (solver->spots[i].kind != SPOT_STEEP) pull_neighbours(solver, i); // only to measure the springs
    for (int first = 0; first < ROUNDS * STEPS_PER_ROUND; first += STEPS_PER_ROUND) {
        set_rest_lengths(solver);
        for (int step = first; step < first + STEPS_PER_ROUND; step++) take_step(scratch, solver, step, &awake);
        look_again(scratch, solver, first + 1);
    }
}

void even_out(Arena *scratch, Sheet *sheet, bool relax) {
    int count = sheet->spots.count;
    Solver solver = {sheet, sheet->spots.at, NEW(scratch, State, count), NEW(scratch, signed char, count), count};
    look_again(scratch, &solver, 0);
    if (relax) relax_spots(scratch, &solver);
    for (int i = 0; i < solver.count; i++)
        if (solver.spots[i].kind != SPOT_STEEP) solver.spots[i].room = (float)width_for_room(&solver, i);
}
