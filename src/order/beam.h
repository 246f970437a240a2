// One beam search for a cover of the strands.
#pragma once

#include "order/strands.h"

typedef struct {
    int width;        // partial covers kept at each strand, and after each path
    int starts;       // a path may start at this many of the lowest strands that are ready
    bool hops;        // whether paths may hop
    const int *worth; // for each strand; the partial covers that have printed most worth are kept
    int most_paths;   // give up past this count
    double most_work; // or past this many steps
} BeamOptions;

typedef struct {
    IntList order; // strands
    IntList first; // for each path, where it begins in `order`; empty if the search gave up
    double cost;   // mm of travel, and a charge for each hop
    double work;
    int complete_paths; // nothing was dropped up to this count, so every cover of so many paths was tried
} BeamResult;

BeamResult beam_search(const Task *task, const Strands *strands, BeamOptions options);
