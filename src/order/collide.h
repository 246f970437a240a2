// Collision edges: the order that keeps finished work out of the way of the nozzle, the carriage and the gantry.
#pragma once

#include "order/graph.h"

// Adds the collision edges that the graph's other edges do not imply. The graph's edges must be in order of `to`.
oc_status add_collision_edges(const Task *task, const Elements *elements, const Settings *settings, double spread,
                              Graph *graph);
