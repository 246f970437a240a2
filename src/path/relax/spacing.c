// Relaxing minimises a sum of squares with the two terms of Zhao et al. 2018: how far each spot's distance to the bead
// on either side departs from the local mean, and how fast the line's bend changes. It takes Jacobi steps with
// momentum.
#include "path/relax/sheet.h"

// In bead widths.
static const double LAYER_GAP = 0.7; // a layer this near to the next rests on it, and stays
static const double LONGEST_STEP = 0.06;
static const double SETTLED = 0.008; // a spot that moves less, within the usual tolerance, stirs no other

static const double SPACING_GAIN = 0.6, BENDING_GAIN = 0.22, SLIDING_GAIN = 0.15, MOMENTUM = 0.8;
enum {
    ROUNDS = 3, // each finds the neighbours afresh
    STEPS_PER_ROUND = 9,
    AWAKE_STEPS = 1,  // for which a stirred spot goes on taking part
    REST_SPOTS = 400, // over which the local mean is taken
};

// What the solver knows of a spot.
typedef struct {
    bool is_free;
    double gap, rest; // mm: the mean of its two springs; and the length that they seek
    double stiffness; // the sum of the weights in `pull`
    Vec3 pull, velocity;
    Vec3 sag; // from the spot to its place on the chord between those before and after it
} State;

typedef struct {
    const Sheet *sheet;
    SheetSpot *spots;
    State *states;
    signed char *stirred; // for each spot, the last step before which it or a neighbour moved
    int count;
} Solver;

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
    SheetSpot *spot = &solver->spots[i];
    State *state = &solver->states[i];
    double width = solver->sheet->width, sum = 0;
    double weight = (spot[has_after(solver->sheet, i)].arc - spot[-has_before(solver->sheet, i)].arc) / width;
    state->is_free = !spot->pinned && spot->beside[0] != NO_SPOT && spot->beside[1] != NO_SPOT;
    for (int side = 0; side < 2; side++) {
        if (spot->beside[side] == NO_SPOT) continue;
        Foot foot = foot_beside(solver->sheet, spot, spot->beside[side], spot->at);
        if (foot.along > 0.5) spot->beside[side] = foot.to;
        SpotKind kind = solver->spots[foot.from].kind;
        double distance = flat_distance(spot->at, foot.at) + 1e-9;
        double gap = distance - (kind == SPOT_STEEP ? wall_allowance(solver, i, foot.at) : 0),
               excess = gap - state->rest;
        if (spot->kind == SPOT_LAYER && kind != SPOT_FILL) {
            state->is_free &= gap > LAYER_GAP * width;
            // Layers may overlap. They seek no less than the gap that they had, or they would buckle.
            Vec3 home = vec_mix(solver->spots[foot.from].home, solver->spots[foot.to].home, foot.along);
            excess = max(gap - max(width, flat_distance(spot->home, home)), 0);
        }
        Vec3 pull = vec_scale(flat_way(spot->at, foot.at), excess / distance);
        if (kind == SPOT_STEEP) add_pull(state, pull, weight); // in place of the wall's own spring
        add_pull(state, pull, weight);
        add_pull(&solver->states[foot.from], pull, -weight * (1 - foot.along));
        add_pull(&solver->states[foot.to], pull, -weight * foot.along);
        sum += gap;
    }
    state->gap = sum / 2;
}

// A fill is smoothed in its shape. A layer's shape is the model's, so only its shift is smoothed.
static Vec3 sag_at(const Solver *solver, int i) {
    if (!has_before(solver->sheet, i) || !has_after(solver->sheet, i)) return (Vec3){0, 0, 0};
    const SheetSpot *spot = &solver->spots[i];
    double along = (spot->arc - spot[-1].arc) / (spot[1].arc - spot[-1].arc);
    Vec3 sag = flat_way(spot->at, vec_mix(spot[-1].at, spot[1].at, along));
    return spot->kind == SPOT_FILL ? sag
                                   : vec_sub(sag, flat_way(spot->home, vec_mix(spot[-1].home, spot[1].home, along)));
}

static void move_spot(const Solver *solver, int i) {
    SheetSpot *spot = &solver->spots[i];
    State *state = &solver->states[i];
    double width = solver->sheet->width;
    Vec3 left = left_normal(solver->sheet, i), ahead = {left.y, -left.x, 0};
    Vec3 bend = vec_sub(state->sag, vec_mix(state[-1].sag, state[1].sag, 0.5));
    double aside = SPACING_GAIN * flat_dot(state->pull, left) / state->stiffness + BENDING_GAIN * flat_dot(bend, left) +
                   MOMENTUM * flat_dot(state->velocity, left);
    Vec3 to = vec_add(spot->at, vec_scale(left, clamp(aside, -LONGEST_STEP * width, LONGEST_STEP * width)));
    to = vec_add(to, vec_scale(ahead, SLIDING_GAIN * flat_dot(state->sag, ahead)));
    double limit = (spot->kind == SPOT_FILL ? FILL_SHIFT : LAYER_SHIFT) * spot->freedom * width;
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
            double keep =
                (pass ? has_after(solver->sheet, i) : has_before(solver->sheet, i)) ? 1 - 1.0 / REST_SPOTS : 0;
            bool counts = state->is_free && solver->spots[i].kind == SPOT_FILL;
            sum = keep * sum + (counts ? state->gap : 0), total = keep * total + counts;
            double mean = (sum + width) / (total + 1);
            state->rest = pass ? (state->rest + mean) / 2 : mean;
        }
    }
}

static void finish_step(const Solver *solver, int i, int step) {
    State *state = &solver->states[i];
    SheetSpot *spot = &solver->spots[i];
    spot->at = vec_add(spot->at, state->velocity);
    if (flat_dot(state->velocity, state->velocity) < square(SETTLED * solver->sheet->width)) return;
    const int around[] = {i - 1, i, i + 1, spot->beside[0], spot->beside[1]};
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

void even_out(Arena *scratch, const Sheet *sheet) {
    int count = sheet->spots.count;
    Solver solver = {sheet, sheet->spots.at, NEW(scratch, State, count), NEW(scratch, signed char, count), count};
    bool *moved = NEW(scratch, bool, count);
    IntList awake = {0};
    set_rest_lengths(&solver);
    for (int i = 0; i < count; i++)
        if (solver.spots[i].kind != SPOT_STEEP) pull_neighbours(&solver, i); // only to measure the springs
    for (int first = 0; first < ROUNDS * STEPS_PER_ROUND; first += STEPS_PER_ROUND) {
        set_rest_lengths(&solver);
        for (int step = first; step < first + STEPS_PER_ROUND; step++) take_step(scratch, &solver, step, &awake);
        for (int i = 0; i < count; i++) moved[i] = solver.stirred[i] > first;
        find_spots_beside(scratch, sheet, moved);
    }
}
