// Difference constraints on the samples' levels, solved by Bellman and Ford's relaxation.
//
// The limits bound the difference of every pair, and obey the triangle inequality. So only a sample that its
// neighbour's sense has moved needs to be compared with the others, and a few rounds settle everything.
#include "curve/decide.h"

#include "base/vectorize.h"

enum { MAX_ROUNDS = 40, NARROWING_STEPS = 6 };
enum { DOWNWARD = 1, UPWARD = -1 }; // which way a relaxation moves the levels

static const double SETTLED_MM = 1e-5;
static const double EASED_SHARE = 0.995; // of the climb allowed, so that rounding cannot undo an easing
static const double SPARE_SPREAD = 1.2;  // leaves room to end a bend on a whole layer

// One set of constraints, and the range of levels that it leaves each sample.
typedef struct {
    Decider *decider;
    const Sample *samples;
    int count;
    const Sense *senses;
    Limits limits;
    double *height, *lowest, *highest;
    double *moved; // 1 or 0, as wide as a level so that both fit one vector loop
    double *z;     // as drawn
    int *steps;
} System;

Decider decider_new(Arena *arena, const Outline *outline, const Limits *limits) {
    int count = outline->samples.count;
    const Sample *samples = outline->samples.at;
    float *climb = NEW(arena, float, count *count);
    for (int p = 0; p < count; p++)
        for (int q = 0; q < p; q++)
            climb[p * count + q] = climb[q * count + p] =
                (float)limits_climb(limits, flat_distance(samples[p].at, samples[q].at));
    return (Decider){arena, outline, *limits, climb, 0};
}

int bend_end(const Sample *samples, Bend bend) {
    int i = bend.first;
    for (int step = 0; step < bend.count; step++) i = samples[i].next;
    return i;
}

double bend_depth(const Sample *samples, Bend bend) {
    return fabs(samples[bend_end(samples, bend)].at.z - samples[bend.first].at.z);
}

void bend_senses(const Outline *outline, Bend bend, Sense *senses) {
    const Sample *samples = outline->samples.at;
    for (int i = bend.first, step = 0; step < bend.count; step++, i = samples[i].next)
        senses[i] = samples[i].sense == STAYS ? STAYS : bend.sense;
}

void scheme_senses(const Outline *outline, const Scheme *scheme, Sense *senses) {
    for (int i = 0; i < outline->samples.count; i++) senses[i] = outline->samples.at[i].sense;
    for (int i = 0; i < scheme->count; i++) bend_senses(outline, scheme->at[i], senses);
}

static System system_new(Decider *decider, Arena *arena, const Sense *senses) {
    int count = decider->outline->samples.count;
    return (System){decider,
                    decider->outline->samples.at,
                    count,
                    senses,
                    decider->limits,
                    NEW(arena, double, count),
                    NEW(arena, double, count),
                    NEW(arena, double, count),
                    NEW(arena, double, count),
                    NEW(arena, double, count),
                    NEW(arena, int, count)};
}

// The level of samples `first` to `end` is no lower than p's, so they may lie no further below p than a layer can fall.
VECTORIZED static void fill_valley(const System *system, int p, int first, int end) {
    const float *restrict climb = system->decider->climb + p * system->count;
    double *restrict highest = system->highest, z = system->z[p];
    for (int q = first; q < end; q++) highest[q] = max(highest[q], z - EASED_SHARE * climb[q]);
}

// The level of those samples is no higher than p's.
VECTORIZED static void cut_peak(const System *system, int p, int first, int end) {
    const float *restrict climb = system->decider->climb + p * system->count;
    double *restrict lowest = system->lowest, z = system->z[p];
    for (int q = first; q < end; q++) lowest[q] = min(lowest[q], z + EASED_SHARE * climb[q]);
}

// Counts for each sample of a loop the steps that can be taken from it, one way round, without meeting this sense.
static void count_steps(const System *system, const Loop *loop, int way, Sense barred, int *steps) {
    for (int k = 2 * loop->count - 1, run = 0; k >= 0; k--) {
        int at = k % loop->count, i = loop->first + (way > 0 ? at : loop->count - 1 - at);
        run = system->senses[way > 0 ? i : system->samples[i].previous] == barred ? 0 : run + 1;
        steps[i] = min_int(run, loop->count - 1);
    }
}

// Calls `ease` for each sample, with the samples that it reaches one way round.
static double ease_loop(const System *system, const Loop *loop, int way, Sense barred, int *steps,
                        void (*ease)(const System *, int, int, int)) {
    double pairs = 0;
    count_steps(system, loop, way, barred, steps);
    for (int p = loop->first, end = p + loop->count; p < end; p++) {
        int from = way > 0 ? p + 1 : p - steps[p], to = from + steps[p];
        ease(system, p, max_int(from, loop->first), min_int(to, end));
        if (from < loop->first) ease(system, p, from + loop->count, end);
        if (to > end) ease(system, p, loop->first, to - loop->count);
        pairs += steps[p];
    }
    return pairs;
}

// Sets the heights. Filling the valleys would do, and so would cutting the peaks; their mean moves the rim least.
static bool ease_rims(const System *system) {
    const Sample *samples = system->samples;
    const Outline *outline = system->decider->outline;
    for (int p = 0; p < system->count; p++) system->lowest[p] = system->highest[p] = system->z[p] = samples[p].at.z;
    for (const Loop *loop = outline->loops.at; loop < LIST_END(outline->loops); loop++) {
        system->decider->work += ease_loop(system, loop, 1, FALLS, system->steps, fill_valley) +
                                 ease_loop(system, loop, -1, RISES, system->steps, fill_valley);
        ease_loop(system, loop, 1, RISES, system->steps, cut_peak);
        ease_loop(system, loop, -1, FALLS, system->steps, cut_peak);
    }
    for (int p = 0; p < system->count; p++) {
        double z = samples[p].at.z, eased = system->height[p] = (system->lowest[p] + system->highest[p]) / 2;
        if (fabs(eased - z) > (min(z, eased) > system->limits.base ? system->limits.easing : 0)) return false;
    }
    return true;
}

static void follow_step(const System *system, double *level, int way, int from, int to) {
    if (way * (level[to] - level[from]) <= SETTLED_MM) return;
    level[to] = level[from];
    system->moved[to] = 1;
}

// Going twice round each way carries a level past the place where the loop starts.
static void follow_senses(const System *system, double *level, int way) {
    const Outline *outline = system->decider->outline;
    for (const Loop *loop = outline->loops.at; loop < LIST_END(outline->loops); loop++) {
        for (int step = 0, i = loop->first; step < 2 * loop->count; step++, i = system->samples[i].next)
            if (way * system->senses[i] <= 0) follow_step(system, level, way, i, system->samples[i].next);
        for (int step = 0, i = loop->first; step < 2 * loop->count; step++, i = system->samples[i].previous)
            if (way * system->senses[i] >= 0) follow_step(system, level, way, system->samples[i].next, i);
    }
}

VECTORIZED static void follow_limits(const System *system, double *restrict level, int way, int p) {
    const float *restrict climb = system->decider->climb + p * system->count;
    const double *restrict height = system->height;
    double *restrict moved = system->moved;
    double sign = way, start = sign * level[p], own = height[p], slow = system->limits.slow, fast = system->limits.fast;
    for (int q = 0, count = system->count; q < count; q++) {
        double step = sign * (height[q] - own) + climb[q];
        double bound = start + max(slow * step, fast * step), was = sign * level[q], was_moved = moved[q];
        level[q] = sign * min(bound, was);
        moved[q] = bound < was ? 0 : was_moved;
    }
    system->moved[p] = 0;
    system->decider->work += system->count;
}

// Moves levels one way, as little as makes every constraint hold. They must keep the limits already, but for those
// marked as moved. Returns false if they never settle, or if one passes its `stop`, which may be NULL.
static bool relax(const System *system, double *level, int way, const double *stop) {
    for (int round = 0; round < MAX_ROUNDS; round++) {
        follow_senses(system, level, way);
        bool settled = true;
        for (int p = 0; p < system->count; p++) {
            if (stop && way * (stop[p] - level[p]) > SETTLED_MM) return false;
            if (system->moved[p] == 0) continue;
            follow_limits(system, level, way, p);
            settled = false;
        }
        if (settled) return true;
    }
    return false;
}

// Sets the range that the base and the level parts leave, then lowers its top to what the senses allow.
static bool find_highest(const System *system) {
    Arena *scratch = arena_child(system->decider->arena);
    const Limits *limits = &system->limits;
    Envelope held = envelope_new(scratch, &system->decider->outline->held, limits, gauge_full(limits));
    EnvelopeHint hints[2] = {0};
    for (int i = 0; i < system->count; i++) {
        Vec3 p = {system->samples[i].at.x, system->samples[i].at.y, system->height[i]};
        system->lowest[i] = envelope_bound(&held, ENVELOPE_LOW, p, limits_lowest(limits, p.z), &hints[0]);
        system->highest[i] = envelope_bound(&held, ENVELOPE_HIGH, p, limits_highest(limits, p.z), &hints[1]);
        system->moved[i] = 0;
    }
    system->decider->work += 16.0 * held.anchor_count;
    arena_free(scratch);
    return relax(system, system->highest, DOWNWARD, system->lowest);
}

bool senses_can_hold(Decider *decider, const Sense *senses) {
    Arena *scratch = arena_child(decider->arena);
    System system = system_new(decider, scratch, senses);
    bool holds = ease_rims(&system) && find_highest(&system);
    arena_free(scratch);
    return holds;
}

static bool holds_within(System *system, double spread) {
    system->limits = limits_narrowed(&system->decider->limits, spread);
    return find_highest(system);
}

// Returns the least spread from `lo` upward under which the senses hold, by bisection of its logarithm.
static double narrowest_spread(System *system, double lo) {
    const Limits *limits = &system->decider->limits;
    double hi = max(limits->fast - 1, 1 - limits->slow);
    if (lo >= hi || holds_within(system, lo)) return lo;
    for (int step = 0; step < NARROWING_STEPS; step++) {
        double middle = sqrt(lo * hi);
        *(holds_within(system, middle) ? &hi : &lo) = middle;
    }
    return hi;
}

// Any level within a sample's range can be met. Fixes it at the whole layer nearest to `wanted`, if there is one.
static void end_on_whole_layer(const System *system, int sample, double wanted) {
    double layer = system->limits.layer, shift = system->limits.first - layer;
    double lo = ceil((system->lowest[sample] - shift - SETTLED_MM) / layer);
    double hi = floor((system->highest[sample] - shift + SETTLED_MM) / layer);
    if (lo > hi) return;
    system->lowest[sample] = system->highest[sample] = shift + layer * clamp(round((wanted - shift) / layer), lo, hi);
    system->moved[sample] = 1;
    relax(system, system->highest, DOWNWARD, NULL);
    system->moved[sample] = 1;
    relax(system, system->lowest, UPWARD, NULL);
}

// Finds the solutions just below and just above flat layers, within the samples' ranges.
static bool enclose_flat(const System *system, double *below, double *above) {
    for (int i = 0; i < system->count; i++)
        below[i] = above[i] = clamp(system->height[i], system->lowest[i], system->highest[i]);
    return relax(system, below, DOWNWARD, NULL) && relax(system, above, UPWARD, NULL);
}

// The mean of those two solutions departs least from flat layers.
static bool level_nearest_flat(const System *system, Arena *arena, const Scheme *scheme, double *level) {
    double *below = level, *above = NEW(arena, double, system->count);
    if (!relax(system, system->lowest, UPWARD, NULL) || !enclose_flat(system, below, above)) return false;
    for (int n = 0; n < scheme->count; n++) {
        const Bend *bend = &scheme->at[n];
        int ends[2] = {bend->first, bend_end(system->samples, *bend)};
        bool is_ripple = ends[0] != ends[1] && bend_depth(system->samples, *bend) < system->limits.layer;
        for (int k = 0; k < 2 && !is_ripple; k++)
            end_on_whole_layer(system, ends[k], mix(below[ends[k]], above[ends[k]], (1 + bend->bias) / 2.0));
    }
    if (!enclose_flat(system, below, above)) return false;
    for (int i = 0; i < system->count; i++) level[i] = (below[i] + above[i]) / 2;
    return true;
}

bool solve_levels(Decider *decider, Arena *arena, const Scheme *scheme, double spread, RimLevels *levels) {
    Sense *senses = NEW(arena, Sense, decider->outline->samples.count);
    scheme_senses(decider->outline, scheme, senses);
    System system = system_new(decider, arena, senses);
    if (!ease_rims(&system) || !find_highest(&system)) return false;
    double narrowest = narrowest_spread(&system, spread / 2);
    *levels =
        (RimLevels){system.height, NEW(arena, double, system.count), max(spread, SPARE_SPREAD * narrowest), narrowest};
    return holds_within(&system, levels->spread) && level_nearest_flat(&system, arena, scheme, levels->level);
}
