// From a layer field to a cover. The job, curving and orienting all count paths through this.
#pragma once

#include "order/cover.h"

typedef struct {
    Elements elements;
    Graph graph;
    Cover cover;
} Order;

// `effort` is find_cover's.
oc_status order_field(const Task *task, const LayerField *field, const Settings *settings, double effort, Order *order);

// Gives a count of paths that no toolpath on these elements can go below.
oc_status bound_paths(const Task *task, const Order *order, const Settings *settings, int *bound);
