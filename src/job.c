// The whole method, stage by stage. Data moves one way. job/run.c places the models, and runs these in order.
#include "job/stages.h"

oc_status read_model(const Task *task, const Settings *settings, Plan *plan) {
    return read_shell(task, &plan->placement.mesh, settings, &plan->shell);
}

oc_status lay_out_layers(const Task *task, const Settings *settings, Plan *plan) {
    TRY(check_textures(task, settings));
    TRY(choose_layers(task, &plan->shell, settings, &plan->layering)); // field, beads, graph and patches
    count_layers(plan);
    return OC_OK;
}

static oc_status shape_paths(const Task *task, void *data) {
    PathWork *work = data;
    const Order *order = work->order;
    const Task own = {work->arena, task->threads, task->journal};
    work->standing = standing_new(own.arena, &order->elements, &order->graph, &order->cover);
    work->paths = join_patches(&own, &order->graph, &work->standing, work->settings);
    relax_fills(&own, &work->plan->layering.field, &work->standing, work->settings, &work->paths);
    return finish_paths(&own, &order->elements, &work->standing, work->settings, &work->paths);
}

static oc_status support_paths(const Task *task, void *data) {
    PathWork *work = data;
    return plan_supports(task, &work->order->elements, work->settings, &work->paths, &work->plan->supports);
}

static oc_status connect_and_compare(const Task *task, void *data) {
    const PathWork *work = data;
    TRY(connect_paths(task, &work->paths, &work->standing, work->settings, &work->plan->planned));
    return check_coverage(task, &work->plan->shell, &work->plan->planned, work->settings, &work->plan->coverage);
}

oc_status trace_paths(const Task *task, const Settings *settings, Plan *plan) {
    PathWork work = {plan, &plan->layering.order, settings, .arena = arena_child(task->arena)};
    TRY(task_together(task, shape_paths, account_for_breaks, &work));
    task_stage(task, "supporting", 0.8);
    if (settings->supports) TRY(support_paths(task, &work)); // which changes the paths; without, it only warns
    TRY(settings->supports ? connect_and_compare(task, &work)
                           : task_together(task, support_paths, connect_and_compare, &work));
    arena_free(work.arena);
    return OC_OK;
}

oc_status pause_and_replay(const Task *task, const Settings *settings, Plan *plan) {
    TRY(pause_toolpath(task, &plan->planned, settings, &plan->drying, &plan->paused));
    TRY(pause_and_replay_supports(task, settings, plan));
    plan->breaks = list_breaks(task, &plan->paused, &plan->layering.order.cover, &plan->patch_breaks, settings);
    if (settings->resume_at > 0) plan->lower_bound = 1; // the layers' bound is for all of the print
    plan->replay = replay_toolpath(task, &plan->paused, settings);
    return replay_verdict(task, &plan->replay, &plan->paused, settings);
}

oc_status set_speeds(const Task *task, const Settings *settings, Plan *plan) {
    plan->toolpath = pace_toolpath(task, &plan->paused, settings, &plan->drying);
    float *seconds = settings->progress_codes ? NEW(task->arena, float, plan->toolpath.moves.count) : NULL;
    plan->estimate = estimate_toolpath(task, &plan->toolpath, settings, seconds);
    TRY(set_speeds_of_supports(task, settings, plan));
    warn_of_firmware_limits(task, &plan->toolpath, settings);
    return verify_blocks(task, &plan->toolpath, settings);
}
