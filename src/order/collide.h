// Collision edges: the order that keeps finished work out of the way of the nozzle, the carriage and the gantry.
#pragma once

#include "order/long_links.h"

// Adds the collision edges that the graph's other edges do not imply. The graph's edges must be in order of `to`.
// `links` has a list for each element.
oc_status add_collision_edges(const Task *task, const Elements *elements, const Clearance *clearance,
                              const LongLinks *links, Graph *graph);
