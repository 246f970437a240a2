// Replays a toolpath against the physical rules. It shares no geometry with the planner.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

typedef struct {
    int paths;           // unbroken runs of extrusion, without those that are only skirt
    double collision_mm; // the deepest intrusion of nozzle, carriage or gantry into earlier material
    int collision_move;
    double outside_mm; // the furthest that the tip leaves the printer's volume
    int outside_move;
} Replay;

Replay replay_toolpath(const Task *task, const Toolpath *toolpath, const Settings *settings);

// Fails with OC_ERROR_UNSAFE, and says where, if the replay found a fault.
oc_status replay_verdict(const Task *task, const Replay *replay, const Toolpath *toolpath, const Settings *settings);
