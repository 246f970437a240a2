// One beam search for a cover of the chains.
#pragma once

#include "order/chains.h"

typedef struct {
    int width;        // partial covers kept at each chain, and after each path
    int starts;       // a path may start at this many of the lowest chains that are ready
    bool hops;        // whether paths may hop
    const int *worth; // for each chain; the partial covers that have printed most worth are kept
    int max_paths;    // give up past this count
    double max_work;  // or past this many steps
} BeamOptions;

typedef struct {
    IntList order; // chains
    IntList first; // for each path, where it begins in `order`; empty if the search gave up
    double cost;   // mm of travel, and a charge for each hop
    double work;
    int complete_paths; // nothing was dropped up to this count, so every cover of so many paths was tried
} BeamResult;

BeamResult beam_search(const Task *task, const Chains *chains, BeamOptions options);
