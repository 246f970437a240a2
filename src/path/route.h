// Orders and joins any elements: the shell's, or those of its supports.
#pragma once

#include "path/join.h"

typedef struct {
    Graph graph;
    Cover cover;
    Paths paths;
} Route;

// `spread` is as for build_graph.
oc_status route_elements(const Task *task, const Elements *elements, const Settings *settings, double spread,
                         Route *route);
