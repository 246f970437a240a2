// The graph with its chains contracted. A strand is a run of elements that leaves a path no choice.
#pragma once

#include "order/graph.h"

#include <stdint.h>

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

// A set of strands has one bit for each.
static inline int set_words(const Strands *strands) { return strands->count / 64 + 1; }
static inline bool set_has(const uint64_t *set, int strand) { return set[strand / 64] >> (strand % 64) & 1; }
static inline void set_add(uint64_t *set, int strand) { set[strand / 64] |= (uint64_t)1 << (strand % 64); }

// Tells whether a strand is still to print, and all that must precede it is printed.
static inline bool is_ready(const Strands *strands, const uint64_t *printed, int strand) {
    if (set_has(printed, strand)) return false;
    const IntList *before = &strands->at[strand].before;
    for (int i = 0; i < before->count; i++)
        if (!set_has(printed, before->at[i])) return false;
    return true;
}
