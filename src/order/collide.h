// Collision edges: the order that keeps finished work out of the way of the nozzle, the carriage and the gantry.
#pragma once

#include "order/graph.h"

// A link too long to be as clear as its ends. The way is kept free for it, as for the element that it leads to.
typedef struct {
    Vec3 from, to;
    int other; // the element at its other end
} LongLink;

typedef LIST(LongLink) LongLinks;

// Adds the collision edges that the graph's other edges do not imply. The graph's edges must be in order of `to`.
// `links` has a list for each element.
oc_status add_collision_edges(const Task *task, const Elements *elements, const Clearance *clearance,
                              const LongLinks *links, Graph *graph);
