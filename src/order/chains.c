// Contracts each stack edge whose tail has one way out and whose head has one way in.
#include "order/chains.h"

#include "base/sets.h"

// Returns for each node the one whose chain it continues, or -1.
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

Chains contract_graph(Arena *arena, const Graph *graph, const Elements *elements) {
    Chains chains = {0};
    RESERVE(arena, chains, 1);
    const int *continues = find_forced_steps(arena, graph);
    int *chain_of = NEW(arena, int, graph->node_count);
    for (int node = 0; node < graph->node_count; node++) {
        Vec3 centre = elements ? box_centre(elements->list.at[node].boxes[1]) : (Vec3){0, 0, 0};
        chain_of[node] = continues[node] < 0 ? chains.count : chain_of[continues[node]];
        if (continues[node] < 0) PUSH(arena, chains, (Chain){.start = centre});
        PUSH(arena, chains.at[chain_of[node]].elements, node);
        chains.at[chain_of[node]].end = centre;
    }
    int *groups = sets_new(arena, chains.count);
    for (int i = 0; i < graph->edges.count; i++) {
        Edge edge = graph->edges.at[i];
        int from = chain_of[edge.from], to = chain_of[edge.to];
        if (from == to) continue;
        if (edge_orders(edge)) PUSH(arena, chains.at[to].before, from);
        if (edge.kind == EDGE_STACK) PUSH(arena, chains.at[from].next, to);
        if (edge.kind != EDGE_HOP) continue;
        PUSH(arena, chains.at[from].hops, to);
        PUSH(arena, chains.at[to].hops, from);
        sets_join(groups, from, to);
    }
    for (int s = 0; s < chains.count; s++) chains.at[s].group = sets_find(groups, s);
    return chains;
}
