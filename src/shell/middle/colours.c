// Each node merges with the one that it is most strongly tied to, and the smaller graph is coloured in the same way.
// Ties add up as nodes merge, so a few wrong ones are outvoted and cannot spread.
#include "shell/middle/colours.h"

#include <math.h>

enum { SWEEPS = 4 };

typedef struct {
    int node;
    float weight;
} Neighbour;

typedef struct {
    int count;
    int *first, *end; // for each node, its run of neighbours
    Neighbour *neighbours;
} TieGraph;

// Adds up the ties that join the same two nodes.
static void merge_repeats(Arena *arena, TieGraph *network) {
    int *place = NEW(arena, int, network->count); // one past where a neighbour was last listed
    for (int node = 0; node < network->count; node++) {
        int end = network->first[node];
        for (int i = end; i < network->end[node]; i++) {
            Neighbour neighbour = network->neighbours[i];
            if (place[neighbour.node] > network->first[node]) {
                network->neighbours[place[neighbour.node] - 1].weight += neighbour.weight;
            } else {
                network->neighbours[end] = neighbour;
                place[neighbour.node] = ++end;
            }
        }
        network->end[node] = end;
    }
}

static TieGraph network_new(Arena *arena, const Ties *ties, int count) {
    TieGraph network = {count, NEW(arena, int, count + 1), NULL, NEW(arena, Neighbour, 2L * ties->count)};
    for (int i = 0; i < ties->count; i++) {
        network.first[ties->at[i].a + 1]++;
        network.first[ties->at[i].b + 1]++;
    }
    for (int node = 0; node < count; node++) network.first[node + 1] += network.first[node];
    network.end = COPY(arena, int, network.first, count);
    for (int i = 0; i < ties->count; i++) {
        Tie tie = ties->at[i];
        network.neighbours[network.end[tie.a]++] = (Neighbour){tie.b, tie.weight};
        network.neighbours[network.end[tie.b]++] = (Neighbour){tie.a, tie.weight};
    }
    merge_repeats(arena, &network);
    return network;
}

// Sets each tied node's group, and its colour within the group. Returns the count of groups.
static int gather(const TieGraph *network, int *group, bool *colour) {
    int count = 0;
    for (int node = 0; node < network->count; node++) group[node] = -1;
    for (int node = 0; node < network->count; node++) {
        if (group[node] >= 0 || network->first[node] == network->end[node]) continue;
        Neighbour best = network->neighbours[network->first[node]];
        for (int i = network->first[node]; i < network->end[node]; i++)
            if (fabsf(network->neighbours[i].weight) > fabsf(best.weight)) best = network->neighbours[i];
        if (group[best.node] < 0) group[best.node] = count++;
        group[node] = group[best.node];
        colour[node] = colour[best.node] != (best.weight < 0);
    }
    return count;
}

static void follow_neighbours(const TieGraph *network, bool *colour) {
    for (int node = 0; node < network->count; node++) {
        double vote = 0;
        for (int i = network->first[node]; i < network->end[node]; i++) {
            Neighbour neighbour = network->neighbours[i];
            vote += colour[neighbour.node] ? neighbour.weight : -neighbour.weight;
        }
        if (vote != 0) colour[node] = vote > 0;
    }
}

bool *two_colours(Arena *arena, const Ties *ties, int node_count) {
    bool *colour = NEW(arena, bool, node_count);
    if (!ties->count) return colour;
    Arena *scratch = arena_child(arena);
    TieGraph network = network_new(scratch, ties, node_count);
    int *group = NEW(scratch, int, node_count), group_count = gather(&network, group, colour);
    Ties between = {0};
    for (int node = 0; node < node_count; node++) {
        for (int i = network.first[node]; i < network.end[node]; i++) {
            Neighbour other = network.neighbours[i];
            if (group[other.node] <= group[node]) continue;
            float weight = colour[node] == colour[other.node] ? other.weight : -other.weight;
            PUSH(scratch, between, (Tie){group[node], group[other.node], weight});
        }
    }
    const bool *swapped = two_colours(scratch, &between, group_count);
    for (int node = 0; node < node_count; node++)
        if (group[node] >= 0) colour[node] = colour[node] != swapped[group[node]];
    for (int sweep = 0; sweep < SWEEPS; sweep++) follow_neighbours(&network, colour);
    arena_free(scratch);
    return colour;
}
