// Counts of paths that no cover can go below.
#pragma once

#include "order/chains.h"

// From how the chains connect. It is quick, but blind to the order that collisions impose.
int bound_by_flow(Arena *arena, const Chains *chains);

// From the layers that must be finished before others are begun. It is quick, and close where the carriage binds.
int bound_by_cuts(Arena *arena, const Graph *graph);

// From trying every cover under easier rules. It stops at `enough` paths, or when the work is spent.
int bound_by_exhaustion(Arena *arena, const Chains *chains, int enough, double max_work);
