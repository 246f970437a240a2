// Runs ever wider beam searches until one meets the lower bound, or they stop finding better covers.
//
// A beam keeps the partial covers that have come furthest, but a count of elements measures that badly: a stub of
// three layers needs a path as much as a tower does. So each search values chains by the covers found before it.
#include "order/cover.h"

#include "order/beam.h"
#include "order/bound.h"

#include <assert.h>
#include <limits.h>
#include <stdlib.h>

// Steps of work at full effort: at most, and before any gain. A gain allows so many times the work that led to it.
static const double MAX_WORK = 6e6, FIRST_WORK = 3e5, WORK_AFTER_GAIN = 8;
static const double PROOF_WORK = 1e6, COMPLETE_WORK = 2e6;

// The worth of one path, and how it is shared out: over its length, at its end and at its start.
static const double PATH_WORTH = 1e6, ALONG_SHARE = 0.55, END_SHARE = 0.35, START_SHARE = 0.1;

enum { NARROWEST_SEARCHES = 3, WIDEST = 1 << 16, NEATENING_WIDTH = 4 };
// The covers of more chains are too many to try them all.
enum { FEW_CHAINS = 128 };

typedef struct {
    const Task *task;
    Chains chains;
    int *worth;
    BeamResult best;
    int lower_bound;
    double work, work_at_gain;
} CoverSearch;

static int paths_of(const BeamResult *result) { return result->first.count ? result->first.count : INT_MAX; }

static void learn_worth(CoverSearch *search, const BeamResult *result) {
    const Chain *chains = search->chains.at;
    const int *order = result->order.at;
    for (int path = 0; path < result->first.count; path++) {
        int first = result->first.at[path], elements = 0;
        int end = path + 1 < result->first.count ? result->first.at[path + 1] : result->order.count;
        for (int i = first; i < end; i++) elements += chains[order[i]].elements.count;
        for (int i = first; i < end; i++) {
            double share = ALONG_SHARE * chains[order[i]].elements.count / elements + END_SHARE * (i + 1 == end) +
                           START_SHARE * (i == first);
            search->worth[order[i]] = search->worth[order[i]] / 2 + (int)(share * PATH_WORTH) + 1;
        }
    }
}

static void try_search(CoverSearch *search, BeamOptions options) {
    options.worth = search->worth;
    BeamResult result = beam_search(search->task, &search->chains, options);
    search->work += result.work;
    learn_worth(search, &result);
    int paths = paths_of(&result), best = paths_of(&search->best);
    if (paths < best) search->work_at_gain = search->work;
    if (paths < best || (paths == best && result.cost < search->best.cost)) search->best = result;
    if (options.hops) search->lower_bound = max_int(search->lower_bound, min_int(result.complete_paths + 1, paths));
}

static double work_left(const CoverSearch *search, double effort) {
    return effort * min(MAX_WORK, FIRST_WORK + WORK_AFTER_GAIN * search->work_at_gain) - search->work;
}

static void raise_bound(CoverSearch *search, double effort) {
    int paths = paths_of(&search->best);
    if (paths <= search->lower_bound) return;
    int bound = bound_by_exhaustion(search->task->arena, &search->chains, paths, effort * PROOF_WORK);
    search->lower_bound = max_int(search->lower_bound, bound);
}

static void search_for_fewest(CoverSearch *search, double effort) {
    double last_work = 0;
    for (int round = 0; paths_of(&search->best) > search->lower_bound; round++) {
        int width = round ? 1 << (round - 1) : 1;
        double allowed = round < NARROWEST_SEARCHES ? INFINITY : work_left(search, effort), before = search->work;
        if (width > WIDEST || allowed < 1.5 * last_work) break;
        try_search(search, (BeamOptions){width, round ? 2 + width : 1, true, NULL, INT_MAX, allowed});
        last_work = search->work - before;
        if (round + 1 == NARROWEST_SEARCHES && effort > 0) raise_bound(search, effort);
    }
}

static bool has_hops(const Chains *chains) {
    for (int s = 0; s < chains->count; s++)
        if (chains->at[s].hops.count > 0) return true;
    return false;
}

// Looks for a cover that is as small, but has shorter travels or no hops.
static void search_for_neatest(CoverSearch *search, double effort) {
    BeamOptions options = {NEATENING_WIDTH, INT_MAX, true, NULL, paths_of(&search->best), effort * FIRST_WORK};
    try_search(search, options);
    options.hops = false;
    if (has_hops(&search->chains)) try_search(search, options);
}

static Cover expand(Arena *arena, const CoverSearch *search, int node_count) {
    const BeamResult *best = &search->best;
    Cover cover = {NEW(arena, int, node_count), NEW(arena, int, best->first.count + 1), 0, search->lower_bound};
    int count = 0;
    for (int i = 0; i < best->order.count; i++) {
        if (cover.patch_count < best->first.count && best->first.at[cover.patch_count] == i)
            cover.first[cover.patch_count++] = count;
        const IntList *elements = &search->chains.at[best->order.at[i]].elements;
        for (int k = 0; k < elements->count; k++) cover.order[count++] = elements->at[k];
    }
    cover.first[cover.patch_count] = count;
    return cover;
}

// Whether each node comes once, after all that must precede it, and each step of a patch follows an edge.
__attribute__((unused)) static bool obeys_graph(Arena *arena, const Cover *cover, const Graph *graph) {
    int count = graph->node_count, *turn = NEW(arena, int, count);
    bool *reached = NEW(arena, bool, count + 1), holds = cover->first[cover->patch_count] == count;
    for (int i = 0; i < count; i++) turn[cover->order[i]] = i;
    for (int patch = 0; patch < cover->patch_count; patch++) reached[cover->first[patch]] = true;
    for (int i = 0; i < graph->edges.count; i++) {
        Edge edge = graph->edges.at[i];
        int from = turn[edge.from], to = turn[edge.to];
        holds &= edge.from < edge.to && (from < to || !edge_orders(edge));
        if ((edge.kind == EDGE_STACK || edge.kind == EDGE_HOP) && abs(to - from) == 1)
            reached[max_int(from, to)] = true;
    }
    for (int i = 0; i < count; i++) holds &= reached[i] && turn[cover->order[i]] == i;
    return holds;
}

static int quick_bound(Arena *arena, const Graph *graph, const Chains *chains) {
    return max_int(bound_by_flow(arena, chains), bound_by_cuts(arena, graph));
}

int prove_bound(const Task *task, const Graph *graph, int paths, double effort) {
    Task scratch = task_scratch(task);
    Chains chains = contract_graph(scratch.arena, graph, NULL);
    int bound = quick_bound(scratch.arena, graph, &chains);
    if (bound < paths) bound = max_int(bound, bound_by_exhaustion(scratch.arena, &chains, paths, effort * PROOF_WORK));
    if (bound < paths && chains.count <= FEW_CHAINS) {
        BeamOptions all = {
            WIDEST, INT_MAX, true, NEW(scratch.arena, int, chains.count), paths - 1, effort * COMPLETE_WORK};
        BeamResult result = beam_search(&scratch, &chains, all);
        bound = max_int(bound, min_int(result.complete_paths + 1, paths_of(&result)));
    }
    arena_free(scratch.arena);
    return min_int(bound, paths);
}

Cover find_cover(const Task *task, const Graph *graph, const Elements *elements, double effort) {
    Task scratch = task_scratch(task);
    CoverSearch search = {.task = &scratch, .chains = contract_graph(scratch.arena, graph, elements)};
    if (graph->node_count > 0) {
        search.worth = NEW(scratch.arena, int, search.chains.count);
        for (int s = 0; s < search.chains.count; s++) search.worth[s] = search.chains.at[s].elements.count;
        search.lower_bound = quick_bound(scratch.arena, graph, &search.chains);
        search_for_fewest(&search, effort);
        if (effort > 0) search_for_neatest(&search, effort);
    }
    Cover cover = expand(task->arena, &search, graph->node_count);
    assert(obeys_graph(scratch.arena, &cover, graph) && cover.lower_bound <= cover.patch_count);
    arena_free(scratch.arena);
    return cover;
}
