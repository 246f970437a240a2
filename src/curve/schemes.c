// Along a rim the level rises and falls in runs. Turning one run round joins it to its two neighbours, which cancels
// a peak against a valley. One cancelling can forbid others, so several orders are tried.
#include "curve/schemes.h"

#include "base/heap.h"

#include <string.h>

static const double FLOOR_SPREAD = 0.4; // one floor that needed more would make every bend sharper
static const double MAX_WORK = 3e7;     // pairs of samples, after which no further order is begun
static const double LAST_WORK = 3e8;    // after which the first order stops too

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

static bool bends_can_hold(const Draft *draft, const Bend *bends, int count) {
    memcpy(draft->trial, draft->senses, (size_t)draft->outline->samples.count * sizeof(Sense));
    for (int i = 0; i < count; i++) bend_senses(draft->outline, bends[i], draft->trial);
    return senses_can_hold(draft->decider, draft->trial);
}

static bool try_bends(const Draft *draft, const Bend *bends, int count) {
    if (!bends_can_hold(draft, bends, count)) return false;
    memcpy(draft->senses, draft->trial, (size_t)draft->outline->samples.count * sizeof(Sense));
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

static Bend turned(Bend run) { return (Bend){run.first, run.count, opposite(run.sense), STAYS}; }

static Scheme by_depth(Arena *arena, const Sample *samples, const Scheme *bends) {
    Keyed *order = NEW(arena, Keyed, bends->count);
    for (int i = 0; i < bends->count; i++) order[i] = (Keyed){bend_depth(samples, bends->at[i]), i};
    keyed_sort(order, bends->count);
    Scheme sorted = {0};
    for (int i = 0; i < bends->count; i++) PUSH(arena, sorted, bends->at[order[i].item]);
    return sorted;
}

// A run that could not be turned ranks after every other.
static Keyed rank_of(const Draft *draft, const Scheme *runs, int place) {
    Bend run = runs->at[place % runs->count];
    return (Keyed){draft->refused[run.first] == run.count ? INFINITY : bend_depth(draft->samples, run), run.first};
}

// Returns the bends that would each cancel a peak, shallowest first. A loop's last peak cannot be cancelled.
// With `apart`, it takes only runs that are shallower than both neighbours, so that all can be turned together.
static Scheme list_turns(const Draft *draft, Arena *arena, bool apart) {
    Scheme turns = {0}, runs = {0};
    for (int i = 0; i < draft->outline->loops.count; i++, runs.count = 0) {
        add_runs(arena, draft->samples, draft->senses, &draft->outline->loops.at[i], &runs);
        for (int k = 0, spare_peaks = runs.count / 2 - 1; k < runs.count && spare_peaks > 0; k++) {
            Keyed rank = rank_of(draft, &runs, k);
            bool shallowest = keyed_before(rank, rank_of(draft, &runs, k + 1)) &&
                              keyed_before(rank, rank_of(draft, &runs, k + runs.count - 1));
            if (isinf(rank.key) || (apart && !shallowest)) continue;
            PUSH(arena, turns, turned(runs.at[k]));
            spare_peaks -= apart;
        }
    }
    return by_depth(arena, draft->samples, &turns);
}

// Makes all the turns that can hold, earlier ones first. Halving spares a test for each ripple of a rough rim.
static void make_turns(const Draft *draft, const Bend *turns, int count) {
    if (draft->decider->work >= LAST_WORK || try_bends(draft, turns, count)) return;
    if (count == 1) {
        draft->refused[turns->first] = turns->count;
        return;
    }
    make_turns(draft, turns, count / 2);
    make_turns(draft, turns + count / 2, count - count / 2);
}

static void cancel_shallowest_first(const Draft *draft) {
    Arena *scratch = arena_child(draft->arena);
    for (Scheme turns; draft->decider->work < LAST_WORK && (turns = list_turns(draft, scratch, true)).count;
         arena_clear(scratch))
        make_turns(draft, turns.at, turns.count);
    arena_free(scratch);
}

static void close_rims(const Draft *draft, Scheme *scheme) {
    for (int i = 0; i < draft->outline->loops.count; i++) {
        const Loop *loop = &draft->outline->loops.at[i];
        Bend whole = {loop->first, loop->count, STAYS, STAYS};
        bool rests = loop->fall > 0 || draft->decider->limits.on_supports;
        if (loop->one_sided && rests && try_bends(draft, &whole, 1)) PUSH(draft->arena, *scheme, whole);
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
    if (opening && !try_bends(&draft, opening, 1)) return scheme;
    if (closing) close_rims(&draft, &scheme);
    cancel_shallowest_first(&draft);
    add_turned_runs(&draft, turns, &scheme);
    return scheme;
}

const Loop *bend_closes(const Outline *outline, Bend bend) {
    for (const Loop *loop = outline->loops.at; loop < LIST_END(outline->loops); loop++)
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
    for (int n = 0; n < scheme.count; n++) {
        const Bend *bend = &scheme.at[n];
        for (int step = 0, i = bend->first; step < bend->count; step++, i = outline->samples.at[i].next) bent[i] = true;
    }
    int peaks = scheme_peaks(outline, arena, &scheme), place = schemes->count;
    PUSH(arena, *schemes, scheme);
    for (; place > 0 && scheme_peaks(outline, arena, &schemes->at[place - 1]) > peaks; place--)
        schemes->at[place] = schemes->at[place - 1];
    schemes->at[place] = scheme;
}

Schemes propose_schemes(Decider *decider, Arena *arena, int orders) {
    const Outline *outline = decider->outline;
    Draft flat = draft_new(decider, arena, &(Scheme){0});
    Scheme turns = list_turns(&flat, arena, false);
    bool *bent = NEW(arena, bool, outline->samples.count);
    Schemes schemes = {0};
    Scheme greedy = follow_order(decider, arena, &turns, NULL, true);
    add_scheme(outline, arena, &schemes, greedy, bent);
    double last_work = decider->work + MAX_WORK;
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
        Bend stretch = stretch_of(draft->samples, run, at_start, middle);
        *(bends_can_hold(draft, &stretch, 1) ? &holding : &failing) = middle;
    }
    Bend stretch = stretch_of(draft->samples, run, at_start, holding);
    if (bend_depth(draft->samples, stretch) < draft->decider->limits.layer) return;
    bend_senses(draft->outline, stretch, draft->senses);
    PUSH(draft->arena, *scheme, stretch);
}

Scheme level_floors(Decider *decider, Arena *arena, const Scheme *scheme, double easing_share) {
    Decider sparing = *decider;
    sparing.limits = limits_narrowed(&decider->limits, FLOOR_SPREAD);
    sparing.limits.easing *= easing_share;
    sparing.work = 0;
    Draft draft = draft_new(&sparing, arena, scheme);
    Scheme levelled = {scheme->at, scheme->count, 0};
    for (int i = 0; i < draft.outline->loops.count; i++) {
        Scheme runs = {0};
        add_runs(arena, draft.samples, draft.senses, &draft.outline->loops.at[i], &runs);
        for (int k = 0; k < runs.count && sparing.work < MAX_WORK; k++) {
            Bend before = runs.at[k], after = runs.at[(k + 1) % runs.count];
            bool parts_layers = draft.samples[after.first].on_top == (after.sense == RISES);
            if (!parts_layers) continue;
            level_end(&draft, before, false, &levelled);
            level_end(&draft, after, true, &levelled);
        }
    }
    return levelled;
}
