// The whole method, stage by stage. Data moves one way.
#include "job.h"

#include "base/together.h"
#include "check/break_list.h"
#include "gcode/verify.h"
#include "order/plain.h"
#include "path/finish/finish.h"
#include "path/finish/texture.h"
#include "path/join.h"
#include "path/relax/relax.h"
#include "path/schedule/schedule.h"
#include "path/travel.h"

static oc_status read_model(const Task *task, const Settings *settings, Plan *plan) {
    return read_shell(task, &plan->placement.mesh, settings, &plan->shell);
}

static oc_status lay_out_layers(const Task *task, const Settings *settings, Plan *plan) {
    TRY(check_textures(task, settings));
    TRY(choose_layers(task, &plan->shell, settings, &plan->layering));
    const Elements *elements = &plan->layering.order.elements;
    plan->curved = plan->layering.field.thickness != NULL;
    plan->element_count = elements->list.count;
    plan->layer_count = elements->list.at[elements->list.count - 1].layer + 1;
    return OC_OK;
}

typedef struct {
    Plan *plan;
    const Order *order;
    const Settings *settings;
    Paths paths;
} PathWork;

static oc_status shape_paths(const Task *task, void *data) {
    PathWork *work = data;
    const Order *order = work->order;
    work->paths = join_patches(task, &order->elements, &order->graph, &order->cover, work->settings);
    relax_fills(task, &work->plan->layering.field, order->elements.list.at, work->settings, &work->paths);
    Standing standing = standing_new(task->arena, &order->elements, &order->graph, &order->cover);
    return finish_paths(task, &order->elements, &standing, work->settings, &work->paths);
}

static oc_status account_for_breaks(const Task *task, void *data) {
    const PathWork *work = data;
    const Order *order = work->order;
    Plan *plan = work->plan;
    plan->patch_breaks =
        explain_breaks(task, &plan->layering.field, &order->elements, &order->graph, &order->cover, work->settings);
    TRY(bound_paths(task, order, work->settings, &plan->lower_bound));
    return count_layer_by_layer(task, &plan->shell, work->settings, &plan->layer_by_layer_paths);
}

static oc_status support_paths(const Task *task, void *data) {
    PathWork *work = data;
    return plan_supports(task, &work->order->elements, work->settings, &work->paths, &work->plan->supports);
}

static oc_status connect_and_compare(const Task *task, void *data) {
    const PathWork *work = data;
    Plan *plan = work->plan;
    TRY(connect_paths(task, &work->paths, work->settings, &plan->planned));
    return check_coverage(task, &plan->shell, &plan->planned, work->settings, &plan->coverage);
}

static oc_status trace_paths(const Task *task, const Settings *settings, Plan *plan) {
    PathWork work = {plan, &plan->layering.order, .settings = settings};
    TRY(task_together(task, shape_paths, account_for_breaks, &work));
    task_stage(task, "supporting", 0.8);
    if (!settings->supports) return task_together(task, support_paths, connect_and_compare, &work);
    TRY(support_paths(task, &work)); // which changes the paths
    return connect_and_compare(task, &work);
}

static oc_status pause_and_replay(const Task *task, const Settings *settings, Plan *plan) {
    Settings for_supports = settings_for_supports(settings);
    TRY(pause_toolpath(task, &plan->planned, settings, &plan->drying, &plan->paused));
    TRY(pause_toolpath(task, &plan->supports.toolpath, &for_supports, NULL, &plan->paused_supports));
    plan->breaks = list_breaks(task, &plan->paused, &plan->layering.order.cover, &plan->patch_breaks, settings);
    if (plan->supports.toolpath.moves.count) {
        Replay replay = replay_toolpath(task, &plan->paused_supports, settings);
        TRY(replay_verdict(task, &replay, &plan->paused_supports, settings));
    }
    plan->replay = replay_toolpath(task, &plan->paused, settings);
    if (settings->resume_at > 0) plan->lower_bound = 1; // the layers' bound is for all of the print
    return replay_verdict(task, &plan->replay, &plan->paused, settings);
}

static oc_status set_speeds(const Task *task, const Settings *settings, Plan *plan) {
    Settings for_supports = settings_for_supports(settings);
    plan->toolpath = pace_toolpath(task, &plan->paused, settings, &plan->drying);
    plan->support_toolpath = pace_toolpath(task, &plan->paused_supports, &for_supports, NULL);
    plan->estimate = estimate_toolpath(task, &plan->toolpath, settings, NULL);
    if (plan->supports.toolpath.moves.count) {
        plan->support_estimate = estimate_toolpath(task, &plan->support_toolpath, settings, NULL);
        TRY(verify_blocks_quietly(task, &plan->support_toolpath, settings));
    }
    warn_of_firmware_limits(task, &plan->toolpath, settings);
    return verify_blocks(task, &plan->toolpath, settings);
}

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
