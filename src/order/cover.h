// The fewest patches that cover the graph. A patch is a chain of elements that is printed as one path.
#pragma once

#include "order/graph.h"

typedef struct {
    int *order; // every node, in printing order
    int *first; // for each patch, where it begins in `order`; one more entry ends the last
    int patch_count;
    int lower_bound; // no cover of this graph has fewer; equal to patch_count when that is proved best
} Cover;

// `effort` scales the count of work allowed: 1 is a full search, 0 the narrowest. With `elements`, which may be
// NULL, equal covers are ranked by their travels and retraced connections.
Cover find_cover(const Task *task, const Graph *graph, const Elements *elements, double effort);

// Returns a count that no cover goes below. It stops at `paths`, which one cover is known to reach.
int prove_bound(const Task *task, const Graph *graph, int paths, double effort);
