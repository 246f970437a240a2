// Counts of paths that no cover can go below.
#pragma once

#include "order/strands.h"

// From how the strands connect. It is quick, but blind to the order that collisions impose.
int bound_by_flow(Arena *arena, const Strands *strands);

// From trying every cover under easier rules. It stops at `enough` paths, or when the work is spent.
int bound_by_exhaustion(Arena *arena, const Strands *strands, int enough, double most_work);
