// Contracts each stack edge whose tail has one way out and whose head has one way in.
#include "order/strands.h"

#include "base/sets.h"

// Returns for each node the one whose strand it continues, or -1.
static int *find_forced_steps(Arena *arena, const Graph *graph) {
    int count = graph->node_count;
    int *ways_out = NEW(arena, int, count), *ways_in = NEW(arena, int, count), *continues = NEW(arena, int, count);
    for (int node = 0; node < count; node++) continues[node] = -1;
    for (int i = 0; i < graph->edges.count; i++) {
        Edge edge = graph->edges.at[i];
        ways_out[edge.from]++, ways_in[edge.to]++;
        if (edge.kind == EDGE_HOP) ways_out[edge.to]++, ways_in[edge.from]++;
    }
    for (int i = 0; i < graph->edges.count; i++) {
        Edge edge = graph->edges.at[i];
        if (edge.kind == EDGE_STACK && ways_out[edge.from] == 1 && ways_in[edge.to] == 1)
            continues[edge.to] = edge.from;
    }
    return continues;
}

Strands contract_graph(Arena *arena, const Graph *graph, const Elements *elements) {
    Strands strands = {0};
    RESERVE(arena, strands, 1);
    const int *continues = find_forced_steps(arena, graph);
    int *strand_of = NEW(arena, int, graph->node_count);
    for (int node = 0; node < graph->node_count; node++) {
        Vec3 centre = elements ? box_centre(elements->list.at[node].boxes[1]) : (Vec3){0, 0, 0};
        strand_of[node] = continues[node] < 0 ? strands.count : strand_of[continues[node]];
        if (continues[node] < 0) PUSH(arena, strands, (Strand){.start = centre});
        PUSH(arena, strands.at[strand_of[node]].elements, node);
        strands.at[strand_of[node]].end = centre;
    }
    int *groups = sets_new(arena, strands.count);
    for (int i = 0; i < graph->edges.count; i++) {
        Edge edge = graph->edges.at[i];
        int from = strand_of[edge.from], to = strand_of[edge.to];
        if (from == to) continue;
        if (edge_orders(edge)) PUSH(arena, strands.at[to].before, from);
        if (edge.kind == EDGE_STACK) PUSH(arena, strands.at[from].next, to);
        if (edge.kind != EDGE_HOP) continue;
        PUSH(arena, strands.at[from].hops, to);
        PUSH(arena, strands.at[to].hops, from);
        sets_join(groups, from, to);
    }
    for (int s = 0; s < strands.count; s++) strands.at[s].group = sets_find(groups, s);
    return strands;
}
