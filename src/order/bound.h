// Counts of paths that no cover can go below.
#pragma once

#include "order/strands.h"

// From trying every cover under easier rules. It stops at `enough` paths, or when the work is spent.
int bound_by_exhaustion(Arena *arena, const Strands *strands, int enough, double most_work);
