// What src/job.c is made of: its stages, the modules that they call, and their bookkeeping.
#pragma once

#include "base/together.h"
#include "check/break_list.h"
#include "gcode/verify.h"
#include "job.h"
#include "path/finish/finish.h"
#include "path/finish/texture.h"
#include "path/join.h"
#include "path/relax/relax.h"
#include "path/travel.h"

// The stages after STAGE_PLACE, in order.
oc_status read_model(const Task *task, const Settings *settings, Plan *plan);
oc_status lay_out_layers(const Task *task, const Settings *settings, Plan *plan);
oc_status trace_paths(const Task *task, const Settings *settings, Plan *plan);
oc_status pause_and_replay(const Task *task, const Settings *settings, Plan *plan);
oc_status set_speeds(const Task *task, const Settings *settings, Plan *plan);

// What the pieces of STAGE_PATHS share.
typedef struct {
    Plan *plan;
    const Order *order;
    const Settings *settings;
    Arena *arena; // holds the paths, which are not needed once they are connected
    Paths paths;
    Standing standing;
} PathWork;

// Sets the plan's figures of its layers.
void count_layers(Plan *plan);
// Finds why each path ends, how few there could be, and how many plain slicing would make. `data` is a PathWork.
oc_status account_for_breaks(const Task *task, void *data);

// The supports are a print of their own, and go through the last two stages as the shell does.
oc_status pause_and_replay_supports(const Task *task, const Settings *settings, Plan *plan);
oc_status set_speeds_of_supports(const Task *task, const Settings *settings, Plan *plan);
