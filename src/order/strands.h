// The graph with its chains contracted. A strand is a run of elements that leaves a path no choice.
#pragma once

#include "order/graph.h"

typedef struct {
    IntList elements;
    IntList before;  // strands that must be printed first
    IntList next;    // strands that a path may climb into
    IntList hops;    // strands that a path may hop to
    int group;       // the first of the strands that hops connect with this one
    Vec3 start, end; // roughly
} Strand;

// They are in order of layer, so `next` always leads to a later group.
typedef LIST(Strand) Strands;

// `elements` may be NULL.
Strands contract_graph(Arena *arena, const Graph *graph, const Elements *elements);

// Returns a count of paths that no cover can go below.
int fewest_possible_paths(Arena *arena, const Strands *strands);
