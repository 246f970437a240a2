// Along a rim the level rises and falls in runs. Turning one run round joins it to its two neighbours, which cancels
// a peak against a valley. One cancelling can forbid others, so several orders are tried.
#include "curve/schemes.h"

#include "base/heap.h"

#include <string.h>

static const double MOST_WORK = 3e7; // pairs of samples, after which no further order is begun
static const double LAST_WORK = 6e8; // after which the first order stops too

typedef struct {
    Decider *decider;
    const Outline *outline;
    const Sample *samples;
    Arena *arena;
    Sense *senses, *trial;
    int *refused; // for each sample, the length of the run from there that could not be turned
} Draft;

static Sense opposite(Sense sense) { return (Sense)-sense; }

static Draft draft_new(Decider *decider, Arena *arena, const Scheme *scheme) {
    const Outline *outline = decider->outline;
    int count = outline->samples.count;
    Draft draft = {decider,
                   outline,
                   outline->samples.at,
                   arena,
                   NEW(arena, Sense, count),
                   NEW(arena, Sense, count),
                   NEW(arena, int, count)};
    scheme_senses(outline, scheme, draft.senses);
    return draft;
}

static bool bend_can_hold(const Draft *draft, Bend bend) {
    memcpy(draft->trial, draft->senses, (size_t)draft->outline->samples.count * sizeof(Sense));
    bend_senses(draft->outline, bend, draft->trial);
    return senses_can_hold(draft->decider, draft->trial);
}

static bool try_bend(const Draft *draft, Bend bend) {
    if (!bend_can_hold(draft, bend)) return false;
    bend_senses(draft->outline, bend, draft->senses);
    return true;
}

// Adds the loop's runs, each from its first to its last step that is not level.
static void add_runs(Arena *arena, const Sample *samples, const Sense *senses, const Loop *loop, Scheme *runs) {
    int i = loop->first;
    Sense sense = STAYS;
    for (int k = 0; k < loop->count && (sense == STAYS || senses[i] != opposite(sense)); k++, i = samples[i].next)
        if (senses[i] != STAYS) sense = senses[i];
    for (int k = 0, start = 0, before = runs->count; k < loop->count; k++, i = samples[i].next) {
        if (senses[i] == STAYS) continue;
        if (runs->count == before || senses[i] != runs->at[runs->count - 1].sense) {
            PUSH(arena, *runs, (Bend){i, 0, senses[i], STAYS});
            start = k;
        }
        runs->at[runs->count - 1].count = k + 1 - start;
    }
}

static double bend_depth(const Sample *samples, Bend bend) {
    return fabs(samples[bend_end(samples, bend)].at.z - samples[bend.first].at.z);
}

// Returns the bends that would each cancel a peak, shallowest first. A loop's last peak cannot be cancelled.
static Scheme list_turns(const Draft *draft, Arena *arena) {
    Scheme runs = {0}, turns = {0};
    for (int i = 0; i < draft->outline->loops.count; i++) {
        int before = runs.count;
        add_runs(arena, draft->samples, draft->senses, &draft->outline->loops.at[i], &runs);
        if (runs.count - before <= 2) runs.count = before;
    }
    Keyed *order = NEW(arena, Keyed, runs.count);
    for (int i = 0; i < runs.count; i++) order[i] = (Keyed){bend_depth(draft->samples, runs.at[i]), i};
    keyed_sort(order, runs.count);
    for (int i = 0; i < runs.count; i++) {
        Bend run = runs.at[order[i].item];
        PUSH(arena, turns, (Bend){run.first, run.count, opposite(run.sense), STAYS});
    }
    return turns;
}

static void cancel_shallowest_first(const Draft *draft) {
    Arena *scratch = arena_child(draft->arena);
    for (bool turned = true; turned; arena_clear(scratch)) {
        Scheme turns = list_turns(draft, scratch);
        turned = false;
        for (int i = 0; i < turns.count && !turned && draft->decider->work < LAST_WORK; i++) {
            if (draft->refused[turns.at[i].first] == turns.at[i].count) continue;
            turned = try_bend(draft, turns.at[i]);
            if (!turned) draft->refused[turns.at[i].first] = turns.at[i].count;
        }
    }
    arena_free(scratch);
}

static void close_rims(const Draft *draft, Scheme *scheme) {
    for (int i = 0; i < draft->outline->loops.count; i++) {
        const Loop *loop = &draft->outline->loops.at[i];
        Bend whole = {loop->first, loop->count, STAYS, STAYS};
        bool rests = loop->fall > 0 || draft->decider->limits.on_supports;
        if (loop->one_sided && rests && try_bend(draft, whole)) PUSH(draft->arena, *scheme, whole);
    }
}

// Adds a bend for each of the model's own runs that the draft has turned round.
static void add_turned_runs(const Draft *draft, const Scheme *turns, Scheme *scheme) {
    for (int i = 0; i < turns->count; i++)
        if (draft->senses[turns->at[i].first] == turns->at[i].sense) PUSH(draft->arena, *scheme, turns->at[i]);
}

// Makes the `opening` bend if there is one, closes what rims it may, and cancels what it then can.
static Scheme follow_order(Decider *decider, Arena *arena, const Scheme *turns, const Bend *opening, bool closing) {
    Scheme scheme = {0};
    Draft draft = draft_new(decider, arena, &scheme);
    if (opening && !try_bend(&draft, *opening)) return scheme;
    if (closing) close_rims(&draft, &scheme);
    cancel_shallowest_first(&draft);
    add_turned_runs(&draft, turns, &scheme);
    return scheme;
}

const Loop *bend_closes(const Outline *outline, Bend bend) {
    for (const Loop *loop = outline->loops.at; loop < outline->loops.at + outline->loops.count; loop++)
        if (bend.first == loop->first && bend.count == loop->count) return loop;
    return NULL;
}

int scheme_peaks(const Outline *outline, Arena *arena, const Scheme *scheme) {
    Sense *senses = NEW(arena, Sense, outline->samples.count);
    scheme_senses(outline, scheme, senses);
    Scheme runs = {0};
    for (int i = 0; i < outline->loops.count; i++)
        add_runs(arena, outline->samples.at, senses, &outline->loops.at[i], &runs);
    return runs.count / 2;
}

static bool same_scheme(const Scheme *a, const Scheme *b) {
    return a->count == b->count && !memcmp(a->at, b->at, (size_t)a->count * sizeof(Bend));
}

// Keeps the list in order of peaks, and marks the steps that the scheme bends.
static void add_scheme(const Outline *outline, Arena *arena, Schemes *schemes, Scheme scheme, bool *bent) {
    if (!scheme.count) return;
    for (int i = 0; i < schemes->count; i++)
        if (same_scheme(&schemes->at[i], &scheme)) return;
    for (const Bend *bend = scheme.at; bend < scheme.at + scheme.count; bend++)
        for (int step = 0, i = bend->first; step < bend->count; step++, i = outline->samples.at[i].next) bent[i] = true;
    int peaks = scheme_peaks(outline, arena, &scheme), place = schemes->count;
    PUSH(arena, *schemes, scheme);
    for (; place > 0 && scheme_peaks(outline, arena, &schemes->at[place - 1]) > peaks; place--)
        schemes->at[place] = schemes->at[place - 1];
    schemes->at[place] = scheme;
}

Schemes propose_schemes(Decider *decider, Arena *arena, int orders) {
    const Outline *outline = decider->outline;
    Draft flat = draft_new(decider, arena, &(Scheme){0});
    Scheme turns = list_turns(&flat, arena);
    bool *bent = NEW(arena, bool, outline->samples.count);
    Schemes schemes = {0};
    Scheme greedy = follow_order(decider, arena, &turns, NULL, true);
    add_scheme(outline, arena, &schemes, greedy, bent);
    double last_work = decider->work + MOST_WORK;
    if (greedy.count && bend_closes(outline, greedy.at[0]) && --orders > 0)
        add_scheme(outline, arena, &schemes, follow_order(decider, arena, &turns, NULL, false), bent);
    // An order can only gain by opening with a bend that the orders so far have left out.
    for (int i = 0; i < turns.count && decider->work < last_work; i++)
        if (!bent[turns.at[i].first] && --orders > 0)
            add_scheme(outline, arena, &schemes, follow_order(decider, arena, &turns, &turns.at[i], true), bent);
    return schemes;
}

// Returns a level stretch of so many steps along a run, at its start or at its end. It takes the level of
// its inner end, so that the layers beside it stay flat.
static Bend stretch_of(const Sample *samples, Bend run, bool at_start, int steps) {
    if (at_start) return (Bend){run.first, steps, STAYS, run.sense};
    run.count -= steps;
    return (Bend){bend_end(samples, run), steps, STAYS, opposite(run.sense)};
}

// Levels as much of one end of a run as can hold.
static void level_end(const Draft *draft, Bend run, bool at_start, Scheme *scheme) {
    int holding = 0;
    for (int failing = run.count; failing - holding > 1;) {
        int middle = (holding + failing) / 2;
        *(bend_can_hold(draft, stretch_of(draft->samples, run, at_start, middle)) ? &holding : &failing) = middle;
    }
    Bend stretch = stretch_of(draft->samples, run, at_start, holding);
    if (bend_depth(draft->samples, stretch) < draft->decider->limits.layer) return;
    bend_senses(draft->outline, stretch, draft->senses);
    PUSH(draft->arena, *scheme, stretch);
}

Scheme level_floors(Decider *decider, Arena *arena, const Scheme *scheme, double easing_share) {
    Decider sparing = *decider;
    sparing.limits.easing *= easing_share;
    sparing.work = 0;
    Draft draft = draft_new(&sparing, arena, scheme);
    Scheme levelled = {scheme->at, scheme->count, 0};
    for (int i = 0; i < draft.outline->loops.count; i++) {
        Scheme runs = {0};
        add_runs(arena, draft.samples, draft.senses, &draft.outline->loops.at[i], &runs);
        for (int k = 0; k < runs.count && sparing.work < MOST_WORK; k++) {
            Bend before = runs.at[k], after = runs.at[(k + 1) % runs.count];
            bool parts_layers = draft.samples[after.first].on_top == (after.sense == RISES);
            if (!parts_layers) continue;
            level_end(&draft, before, false, &levelled);
            level_end(&draft, after, true, &levelled);
        }
    }
    return levelled;
}
