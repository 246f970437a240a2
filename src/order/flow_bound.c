// The lower bound from how the chains connect.
//
// Each group of touching chains needs a path through it, and has room for as many as it has chains. Start with one
// path for each group. A unit of flow joins the end of one path to the start of another, so the greatest flow leaves
// the fewest. Without hops this is the usual maximum matching.
#include "order/bound.h"

typedef struct {
    int to, room, next; // arc a ^ 1 is its reverse
} FlowArc;

typedef struct {
    Arena *arena;
    LIST(FlowArc) arcs;
    int *first;      // for each node, an arc that leaves it, or -1
    bool *unjoined;  // for each group's entrance: its path still starts there
    int *reached_by; // an arc
    int *seen, search;
    int *queue;
} FlowNetwork;

static int entrance(int group) { return 2 * group; }
static int way_out(int group) { return 2 * group + 1; }

static void add_arc(FlowNetwork *network, int from, int to, int room) {
    PUSH(network->arena, network->arcs, (FlowArc){to, room, network->first[from]});
    network->first[from] = network->arcs.count - 1;
    PUSH(network->arena, network->arcs, (FlowArc){from, 0, network->first[to]});
    network->first[to] = network->arcs.count - 1;
}

// What a failed search has seen stays useless until one succeeds.
static bool join_from(FlowNetwork *network, int source) {
    FlowArc *arcs = network->arcs.at;
    int count = 0;
    network->queue[count++] = source;
    network->seen[source] = network->search;
    for (int i = 0; i < count; i++) {
        int node = network->queue[i];
        if (network->unjoined[node]) {
            network->unjoined[node] = false;
            for (int a; node != source; node = arcs[a ^ 1].to) {
                a = network->reached_by[node];
                arcs[a].room--, arcs[a ^ 1].room++;
            }
            network->search++;
            return true;
        }
        for (int a = network->first[node]; a >= 0; a = arcs[a].next) {
            if (arcs[a].room == 0 || network->seen[arcs[a].to] == network->search) continue;
            network->seen[arcs[a].to] = network->search;
            network->reached_by[arcs[a].to] = a;
            network->queue[count++] = arcs[a].to;
        }
    }
    return false;
}

int bound_by_flow(Arena *arena, const Chains *chains) {
    int nodes = 2 * chains->count, paths = 0;
    FlowNetwork network = {arena,
                           .first = NEW(arena, int, nodes),
                           .unjoined = NEW(arena, bool, nodes),
                           .reached_by = NEW(arena, int, nodes),
                           .seen = NEW(arena, int, nodes),
                           .search = 1,
                           .queue = NEW(arena, int, nodes)};
    RESERVE(arena, network.arcs, 2);
    for (int node = 0; node < nodes; node++) network.first[node] = -1;
    for (int s = 0; s < chains->count; s++) {
        const Chain *chain = &chains->at[s];
        network.unjoined[entrance(s)] = chain->group == s;
        if (chain->group != s) add_arc(&network, entrance(chain->group), way_out(chain->group), 1);
        for (int i = 0; i < chain->next.count; i++)
            add_arc(&network, way_out(chain->group), entrance(chains->at[chain->next.at[i]].group), 1);
    }
    for (int s = 0; s < chains->count; s++)
        if (chains->at[s].group == s) paths += !join_from(&network, way_out(s));
    return paths;
}
