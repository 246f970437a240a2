// The lower bound from cuts across the print.
//
// A path crosses a layer in one group of touching elements, so a layer of g groups needs g paths. If all of one layer
// must precede some groups of a higher one, only the last path through the lower can go on to those; the rest are new.
// The best series of such cuts is found layer by layer.
#include "order/bound.h"

#include "base/heap.h"
#include "base/sets.h"

int bound_by_cuts(Arena *arena, const Graph *graph) {
    if (!graph->layer || graph->node_count == 0) return 0;
    Arena *scratch = arena_child(arena);
    int count = graph->node_count, *groups = sets_new(scratch, count);
    for (int i = 0; i < graph->edges.count; i++)
        if (graph->edges.at[i].kind == EDGE_HOP) sets_join(groups, graph->edges.at[i].from, graph->edges.at[i].to);
    int *finished = COPY(scratch, int, graph->finished, count); // at each group's first node: the most for any member
    for (int node = 0; node < count; node++) {
        int group = sets_find(groups, node);
        finished[group] = max_int(finished[group], finished[node]);
    }
    // Entry l + 1 holds the breaks that are proved by cuts up to layer l.
    int layers = graph->layer[count - 1] + 1, *breaks = NEW(scratch, int, layers + 1);
    Keyed *cut = NEW(scratch, Keyed, count);
    for (int layer = 0, node = 0; layer < layers; layer++) {
        int size = 0;
        for (; node < count && graph->layer[node] == layer; node++)
            if (groups[node] == node) cut[size++] = (Keyed){-finished[node], node};
        keyed_sort(cut, size);
        breaks[layer + 1] = breaks[layer];
        for (int i = 0; i < size; i++)
            breaks[layer + 1] = max_int(breaks[layer + 1], breaks[finished[cut[i].item] + 1] + i);
    }
    int paths = breaks[layers] + 1;
    arena_free(scratch);
    return paths;
}
