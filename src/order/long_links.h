// The links that the order must make room for.
#pragma once

#include "order/graph.h"

// A link too long to be as clear as its ends. The way is kept free for it, as for the element that it leads to.
typedef struct {
    Vec3 from, to;
    int other; // the element at its other end
} LongLink;

typedef LIST(LongLink) LongLinks;

// Returns the long links of each element. The graph must hold only stack edges and hops. Where their own layers bar
// the link, which no order can help, a hop is dropped and a stack edge becomes EDGE_REST.
LongLinks *settle_long_links(const Task *task, const Elements *elements, Graph *graph);
