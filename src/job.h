// The whole job: from a model to a toolpath that has passed its replay.
#pragma once

#include "check/coverage/coverage.h"
#include "check/firmware_limits.h"
#include "check/footing.h"
#include "check/replay.h"
#include "collapse/outcome.h"
#include "curve/curve.h"
#include "mesh/model.h"
#include "order/breaks.h"
#include "path/estimate.h"
#include "path/schedule/schedule.h"
#include "place/scene.h"
#include "support/support.h"

// The stages in order. Each reads the settings and the values of the stages before it, and changes none of them.
typedef enum { STAGE_PLACE, STAGE_SHELL, STAGE_LAYERS, STAGE_PATHS, STAGE_PAUSES, STAGE_SPEEDS, STAGE_COUNT } Stage;

// The value of each stage. Later ones may share memory with earlier ones.
typedef struct {
    Settings settings;
    Notices notices;
    int notices_before[STAGE_COUNT]; // how many there were when each stage began
    Drying drying;                   // that a cure asks of the pauses and the speeds
    const char *instructions;        // how to read a test print; NULL for any other plan

    // STAGE_PLACE
    Placement placement;

    // STAGE_SHELL
    Shell shell;

    // STAGE_LAYERS
    Layering layering;
    int lower_bound;          // on the paths of any toolpath on these layers
    int layer_by_layer_paths; // if each flat layer were finished before the next, with no retracing
    int layer_count, element_count;
    bool curved;

    // STAGE_PATHS
    Toolpath planned;
    Supports supports;
    Breaks patch_breaks;
    Coverage coverage;

    // STAGE_PAUSES
    Toolpath paused, paused_supports;
    Replay replay; // counts the paths
    Breaks breaks;

    // STAGE_SPEEDS
    Toolpath toolpath, support_toolpath;
    Estimate estimate, support_estimate;

    // stand_plan, in cure/stand.h
    Collapse collapse;
    Cure cure;
    SagAllowance sag;
} Plan;

// Runs STAGE_PLACE.
oc_status place_plan(const Task *task, const Scene *scene, Plan *plan);
// Runs one stage after STAGE_PLACE.
oc_status run_stage(const Task *task, Stage stage, Plan *plan);

// Runs that stage and all the later ones again, as after a change to the plan's settings or its placed mesh.
oc_status plan_from(const Task *task, Stage first, Plan *plan);

oc_status plan_scene(const Task *task, const Scene *scene, const Settings *settings, Plan *plan);
// The same for one mesh, in the middle of the bed.
oc_status plan_print(const Task *task, const Mesh *model, const Settings *settings, Plan *plan);
