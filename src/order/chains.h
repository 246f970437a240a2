// The graph with its chains contracted. A chain is a run of elements that leaves a path no choice.
#pragma once

#include "order/graph.h"

#include <stdint.h>

typedef struct {
    IntList elements;
    IntList before;  // chains that must be printed first
    IntList next;    // chains that a path may climb into
    IntList hops;    // chains that a path may hop to
    int group;       // the first of the chains that hops connect with this one
    Vec3 start, end; // roughly
} Chain;

// They are in order of layer, so `next` always leads to a later group.
typedef LIST(Chain) Chains;

// `elements` may be NULL.
Chains contract_graph(Arena *arena, const Graph *graph, const Elements *elements);

// A set of chains has one bit for each.
static inline int set_words(const Chains *chains) { return chains->count / 64 + 1; }
static inline bool set_has(const uint64_t *set, int chain) { return set[chain / 64] >> (chain % 64) & 1; }
static inline void set_add(uint64_t *set, int chain) { set[chain / 64] |= (uint64_t)1 << (chain % 64); }

// Tells whether a chain is still to print, and all that must precede it is printed.
static inline bool is_ready(const Chains *chains, const uint64_t *printed, int chain) {
    if (set_has(printed, chain)) return false;
    const IntList *before = &chains->at[chain].before;
    for (int i = 0; i < before->count; i++)
        if (!set_has(printed, before->at[i])) return false;
    return true;
}
