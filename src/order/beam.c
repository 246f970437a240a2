// Each round adds one path to every partial cover. The paths of a round grow together, group by group from the bed
// up, and go as far as they can. Where partial covers meet at a chain, equal ones merge and only the best go on.
#include "order/beam.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

// A hop leaves a mark and may need a retraced connection, so among equal covers it counts as this much travel.
static const double HOP_COST_MM = 10;

// A partial cover, and the chain that its last path has reached.
typedef struct Label {
    struct Label *next; // in a bucket, or among the spare ones
    uint64_t hash;      // of `printed`
    int64_t worth;
    double cost;
    int at, count;
    int choice; // the last one made
    uint64_t printed[];
} Label;

// Only starts and forks are recorded. The steps between them follow.
typedef struct {
    int before, chain;
} Decision;

enum { STOP = -1 }; // as a choice's chain

typedef LIST(Label *) Labels;

typedef struct {
    Arena *arena;
    const Chains *chains;
    BeamOptions options;
    size_t label_size;
    Vec3 corner;     // a print that starts near it need not double back
    Label **buckets; // for each group, the labels that have reached it
    Label *spare;
    Labels *meeting; // for each chain
    IntList met;     // the chains where labels meet now
    Labels ended;
    LIST(Decision) choices;
    IntList ways;
    double work;
    bool dropped;
} Beam;

// Lists in `ways` the chains that the label's path can go on to.
static void find_ways(Beam *beam, const Label *label) {
    const Chain *chain = &beam->chains->at[label->at];
    beam->ways.count = 0;
    for (int i = 0; i < chain->next.count; i++)
        if (is_ready(beam->chains, label->printed, chain->next.at[i])) PUSH(beam->arena, beam->ways, chain->next.at[i]);
    for (int i = 0; i < chain->hops.count && beam->options.hops; i++)
        if (is_ready(beam->chains, label->printed, chain->hops.at[i])) PUSH(beam->arena, beam->ways, chain->hops.at[i]);
}

static void release(Beam *beam, Label *label) {
    label->next = beam->spare;
    beam->spare = label;
}

static Label *duplicate(Beam *beam, const Label *label) {
    Label *copy = beam->spare ? beam->spare : arena_alloc(beam->arena, 1, beam->label_size);
    beam->spare = copy->next;
    beam->work += (double)beam->label_size / 256;
    return memcpy(copy, label, beam->label_size);
}

static uint64_t chain_hash(int chain) {
    uint64_t x = ((uint64_t)chain + 1) * 0x9e3779b97f4a7c15U;
    x = (x ^ x >> 31) * 0xd6e8feb86659fd93U;
    x = (x ^ x >> 29) * 0xd6e8feb86659fd93U;
    return x ^ x >> 32;
}

static void print_chain(Beam *beam, Label *label, int chain) {
    set_add(label->printed, chain);
    label->hash ^= chain_hash(chain);
    label->worth += beam->options.worth[chain];
    label->at = chain;
    label->count++;
    beam->work++;
}

static void choose(Beam *beam, Label *label, int chain) {
    PUSH(beam->arena, beam->choices, (Decision){label->choice, chain});
    label->choice = beam->choices.count - 1;
}

static void advance(Beam *beam, Label *label, int chain) {
    print_chain(beam, label, chain);
    Label **bucket = &beam->buckets[beam->chains->at[chain].group];
    label->next = *bucket;
    *bucket = label;
}

static void start_paths(Beam *beam, Label *label) {
    const Chain *chains = beam->chains->at;
    int s = 0;
    for (int starts = 0; s < beam->chains->count; s++) {
        if (s % 64 == 0 && label->printed[s / 64] == UINT64_MAX) s += 63;
        if (!is_ready(beam->chains, label->printed, s)) continue;
        if (starts++ == beam->options.starts) {
            beam->dropped = true;
            break;
        }
        Label *started = duplicate(beam, label);
        started->cost += vec_distance(label->count > 0 ? chains[label->at].end : beam->corner, chains[s].start);
        choose(beam, started, s);
        advance(beam, started, s);
    }
    beam->work += max_int(0, s - label->count) / 16.0;
    release(beam, label);
}

// The paper shows that ending a path early never helps: the chain that it could take would only start a later path.
// That fails for a chain that a later path could hop through.
static bool may_stop_early(const Beam *beam) {
    for (int i = 0; i < beam->ways.count; i++)
        if (beam->chains->at[beam->ways.at[i]].hops.count == 0) return false;
    return beam->options.hops;
}

static void extend_path(Beam *beam, Label *label) {
    find_ways(beam, label);
    int count = beam->ways.count, group = beam->chains->at[label->at].group;
    if (count == 0) {
        PUSH(beam->arena, beam->ended, label);
        return;
    }
    bool may_stop = may_stop_early(beam);
    if (may_stop && !beam->dropped) { // it seldom helps, so only a search that can still be complete tries it
        Label *stopped = duplicate(beam, label);
        choose(beam, stopped, STOP);
        PUSH(beam->arena, beam->ended, stopped);
    }
    for (int i = 0; i < count; i++) {
        Label *extended = i + 1 < count ? duplicate(beam, label) : label;
        if (beam->chains->at[beam->ways.at[i]].group == group) extended->cost += HOP_COST_MM;
        if (count > 1 || may_stop) choose(beam, extended, beam->ways.at[i]);
        advance(beam, extended, beam->ways.at[i]);
    }
}

#define ORDER_BY(p, q)                                                                                                 \
    if ((p) != (q)) return (p) < (q) ? -1 : 1

static int compare_merit(const void *a, const void *b) {
    const Label *p = *(Label *const *)a, *q = *(Label *const *)b;
    ORDER_BY(q->worth, p->worth);
    ORDER_BY(p->cost, q->cost);
    return p->choice - q->choice;
}

static int compare_printed(const void *a, const void *b) {
    ORDER_BY((*(Label *const *)a)->hash, (*(Label *const *)b)->hash);
    return compare_merit(a, b);
}

// Merges equal labels, and keeps the best of the rest.
static void keep_best(Beam *beam, Labels *labels) {
    if (labels->count < 2) return;
    beam->work += labels->count;
    qsort(labels->at, (size_t)labels->count, sizeof(Label *), compare_printed);
    int kept = 1;
    for (int i = 1; i < labels->count; i++) {
        Label *label = labels->at[i];
        const Label *last = labels->at[kept - 1];
        if (label->hash == last->hash && !memcmp(label->printed, last->printed, beam->label_size - sizeof(Label)))
            release(beam, label);
        else
            labels->at[kept++] = label;
    }
    labels->count = kept;
    if (kept <= beam->options.width) return;
    qsort(labels->at, (size_t)kept, sizeof(Label *), compare_merit);
    while (labels->count > beam->options.width) release(beam, labels->at[--labels->count]);
    beam->dropped = true;
}

// Takes every label in a group one step on. Those that hop come back to it.
static void step_group(Beam *beam, int group) {
    beam->met.count = 0;
    for (Label *label = beam->buckets[group]; label; label = label->next) {
        if (beam->meeting[label->at].count == 0) PUSH(beam->arena, beam->met, label->at);
        PUSH(beam->arena, beam->meeting[label->at], label);
    }
    beam->buckets[group] = NULL;
    for (int m = 0; m < beam->met.count; m++) {
        Labels *labels = &beam->meeting[beam->met.at[m]];
        keep_best(beam, labels);
        for (int i = 0; i < labels->count; i++) extend_path(beam, labels->at[i]);
        labels->count = 0;
    }
    if (beam->ended.count > 4 * beam->options.width + 64) keep_best(beam, &beam->ended);
}

// Replaces `ended` with the best partial covers of one more path.
static void add_path(Beam *beam) {
    for (int i = 0; i < beam->ended.count; i++) start_paths(beam, beam->ended.at[i]);
    beam->ended.count = 0;
    for (int group = 0; group < beam->chains->count; group++)
        while (beam->buckets[group] && beam->work <= beam->options.max_work) step_group(beam, group);
    keep_best(beam, &beam->ended);
}

static const Label *find_finished(const Beam *beam) {
    for (int i = 0; i < beam->ended.count; i++)
        if (beam->ended.at[i]->count == beam->chains->count) return beam->ended.at[i];
    return NULL;
}

// Prints the chains again, by the finished cover's choices.
static void retell(Beam *beam, const Label *finished, Arena *arena, BeamResult *result) {
    IntList choices = {0};
    for (int c = finished->choice; c >= 0; c = beam->choices.at[c].before)
        PUSH(beam->arena, choices, beam->choices.at[c].chain);
    Label *label = arena_alloc(beam->arena, 1, beam->label_size);
    for (beam->ways.count = 0; label->count < finished->count;) {
        if (beam->ways.count == 0) PUSH(arena, result->first, result->order.count);
        bool is_forced = beam->ways.count == 1 && !may_stop_early(beam);
        assert(is_forced || choices.count > 0);
        int chain = is_forced ? beam->ways.at[0] : choices.at[--choices.count];
        beam->ways.count = 0;
        if (chain == STOP) continue;
        print_chain(beam, label, chain);
        PUSH(arena, result->order, chain);
        find_ways(beam, label);
    }
    result->cost = finished->cost;
}

BeamResult beam_search(const Task *task, const Chains *chains, BeamOptions options) {
    Arena *scratch = arena_child(task->arena);
    size_t label_size = sizeof(Label) + (size_t)set_words(chains) * sizeof(uint64_t);
    Beam beam = {scratch,
                 chains,
                 options,
                 label_size,
                 .buckets = NEW(scratch, Label *, chains->count),
                 .meeting = NEW(scratch, Labels, chains->count)};
    Box starts = box_empty();
    for (int s = 0; s < chains->count; s++) starts = box_add(starts, chains->at[s].start);
    beam.corner = starts.lo;
    Label *empty = arena_alloc(scratch, 1, label_size);
    empty->choice = -1;
    PUSH(scratch, beam.ended, empty);
    BeamResult result = {0};
    for (int paths = 1; paths <= options.max_paths; paths++) {
        task_poll(task);
        add_path(&beam);
        if (beam.work > options.max_work) break;
        if (!beam.dropped) result.complete_paths = paths;
        const Label *finished = find_finished(&beam);
        if (finished) {
            retell(&beam, finished, task->arena, &result);
            break;
        }
    }
    result.work = beam.work;
    arena_free(scratch);
    return result;
}
