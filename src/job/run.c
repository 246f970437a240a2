// Places the models, and runs the stages of src/job.c in order.
#include "job/stages.h"

oc_status run_stage(const Task *task, Stage stage, Plan *plan) {
    static const struct {
        oc_status (*run)(const Task *, const Settings *, Plan *);
        const char *name;
        double done_before; // share of the usual time
    } STAGES[STAGE_COUNT] = {
        [STAGE_SHELL] = {read_model, "shaping", 0.05},   [STAGE_LAYERS] = {lay_out_layers, "curving", 0.1},
        [STAGE_PATHS] = {trace_paths, "finishing", 0.7}, [STAGE_PAUSES] = {pause_and_replay, "checking", 0.85},
        [STAGE_SPEEDS] = {set_speeds, "timing", 0.95},
    };
    task_stage(task, STAGES[stage].name, STAGES[stage].done_before);
    plan->notices_before[stage] = task->journal->notices.count;
    return STAGES[stage].run(task, &plan->settings, plan);
}

oc_status plan_from(const Task *task, Stage first, Plan *plan) {
    for (Stage stage = first; stage < STAGE_COUNT; stage++) TRY(run_stage(task, stage, plan));
    plan->notices = task->journal->notices;
    task_stage(task, "done", 1);
    return OC_OK;
}

oc_status place_plan(const Task *task, const Scene *scene, Plan *plan) {
    task_stage(task, "placing", 0);
    return place_scene(task, scene, &plan->settings, &plan->placement);
}

oc_status plan_scene(const Task *task, const Scene *scene, const Settings *settings, Plan *plan) {
    TRY(settings_check(task, settings));
    *plan = (Plan){.settings = settings_copy(task->arena, settings)};
    TRY(place_plan(task, scene, plan));
    return plan_from(task, STAGE_SHELL, plan);
}

oc_status plan_print(const Task *task, const Mesh *model, const Settings *settings, Plan *plan) {
    TRY(settings_check(task, settings));
    *plan = (Plan){.settings = settings_copy(task->arena, settings)};
    task_stage(task, "placing", 0);
    TRY(place_model(task, model, settings, &plan->placement));
    return plan_from(task, STAGE_SHELL, plan);
}
