// The whole job: from a model to a toolpath that has passed its replay.
#pragma once

#include "check/firmware_limits.h"
#include "check/footing.h"
#include "check/replay.h"
#include "mesh/model.h"
#include "order/breaks.h"
#include "path/estimate.h"
#include "place/place.h"
#include "support/support.h"

typedef struct {
    Settings settings;
    Placement placement;
    Toolpath toolpath;
    Supports supports;
    Replay replay; // counts the paths
    Estimate estimate, support_estimate;
    int lower_bound;          // on paths, for these layers
    int layer_by_layer_paths; // if each flat layer were finished before the next, with no retracing
    int layer_count, element_count;
    bool curved;
    Breaks breaks;
    Notices notices;
    const char *instructions; // how to read a test print; NULL for any other plan
} Plan;

oc_status plan_print(const Task *task, const Mesh *model, const Settings *settings, Plan *plan);
