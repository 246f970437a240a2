// Runs ever wider beam searches until one meets the lower bound or the allowed work is spent.
#include "order/cover.h"

#include "order/beam.h"

#include <limits.h>

static const double FULL_WORK = 4e6;
enum { WIDENING = 4, WIDEST = 1 << 16, RANKINGS = 2 };

typedef struct {
    const Task *task;
    Strands strands;
    bool has_hops;
    const int *worth[RANKINGS];
    BeamResult best;
    int lower_bound;
    double work;
} Search;

// No one ranking of partial covers suits every shape. The first favours those that have printed most; the second,
// those that have left the fewest loose ends.
static void make_rankings(Search *search) {
    const Strands *strands = &search->strands;
    int *size = NEW(search->task->arena, int, strands->count), *ends = NEW(search->task->arena, int, strands->count);
    int *ways_in = NEW(search->task->arena, int, strands->count), total = 0;
    for (int s = 0; s < strands->count; s++) {
        total += size[s] = strands->at[s].elements.count;
        for (int i = 0; i < strands->at[s].next.count; i++) ways_in[strands->at[s].next.at[i]]++;
        search->has_hops |= strands->at[s].hops.count > 0;
    }
    for (int s = 0; s < strands->count; s++) {
        const Strand *strand = &strands->at[s];
        int loose = strand->hops.count ? 0 : (strand->next.count == 0) + (ways_in[s] == 0);
        ends[s] = size[s] + loose * total / 16;
    }
    search->worth[0] = size;
    search->worth[1] = ends;
}

static int paths_of(const BeamResult *result) { return result->first.count ? result->first.count : INT_MAX; }

static void try_search(Search *search, int width, bool hops, int ranking, double most_work) {
    BeamOptions options = {width, hops, search->worth[ranking], paths_of(&search->best), most_work};
    BeamResult result = beam_search(search->task, &search->strands, options);
    search->work += result.work;
    int paths = paths_of(&result), best = paths_of(&search->best);
    if (paths < best || (paths == best && result.cost < search->best.cost)) search->best = result;
    if (hops) search->lower_bound = most_int(search->lower_bound, least_int(result.complete_paths + 1, paths));
}

static bool is_settled(const Search *search) { return paths_of(&search->best) <= search->lower_bound; }

static void widen(Search *search, double allowed) {
    double last = search->work;
    for (int width = WIDENING; width <= WIDEST && search->work + last < allowed; width *= WIDENING) {
        double before = search->work;
        for (int ranking = 0; ranking < RANKINGS; ranking++)
            if (!is_settled(search) || (width == WIDENING && ranking == 0))
                try_search(search, width, true, ranking, allowed - search->work);
        if (is_settled(search)) break;
        last = search->work - before;
    }
}

static Cover expand(Arena *arena, const Search *search, int node_count) {
    const BeamResult *best = &search->best;
    Cover cover = {NEW(arena, int, node_count), NEW(arena, int, best->first.count + 1), 0, search->lower_bound};
    int count = 0;
    for (int i = 0; i < best->order.count; i++) {
        if (cover.patch_count < best->first.count && best->first.at[cover.patch_count] == i)
            cover.first[cover.patch_count++] = count;
        const IntList *elements = &search->strands.at[best->order.at[i]].elements;
        for (int k = 0; k < elements->count; k++) cover.order[count++] = elements->at[k];
    }
    cover.first[cover.patch_count] = count;
    return cover;
}

Cover find_cover(const Task *task, const Graph *graph, const Elements *elements, double effort) {
    Task scratch = task_scratch(task);
    Search search = {&scratch, contract_graph(scratch.arena, graph, elements), .has_hops = false};
    if (graph->node_count > 0) {
        make_rankings(&search);
        search.lower_bound = fewest_possible_paths(scratch.arena, &search.strands);
        try_search(&search, 1, true, 0, INFINITY);
        if (!is_settled(&search)) try_search(&search, 2, true, 1, INFINITY);
        widen(&search, effort * FULL_WORK);
        if (search.has_hops && effort > 0) try_search(&search, WIDENING, false, 0, effort * FULL_WORK / WIDENING);
    }
    Cover cover = expand(task->arena, &search, graph->node_count);
    arena_free(scratch.arena);
    return cover;
}
