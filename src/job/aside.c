// What the stages do beside the shell's own toolpath: figures for the report, and the print of the supports.
#include "job/stages.h"

#include "order/plain.h"

void count_layers(Plan *plan) {
    const Elements *elements = &plan->layering.order.elements;
    plan->curved = plan->layering.field.thickness != NULL;
    plan->element_count = elements->list.count;
    plan->layer_count = elements->list.at[elements->list.count - 1].layer + 1;
}

oc_status account_for_breaks(const Task *task, void *data) {
    const PathWork *work = data;
    const Order *order = work->order;
    Plan *plan = work->plan;
    plan->patch_breaks =
        explain_breaks(task, &plan->layering.field, &order->elements, &order->graph, &order->cover, work->settings);
    TRY(bound_paths(task, order, work->settings, &plan->lower_bound));
    return count_layer_by_layer(task, &plan->shell, work->settings, &plan->layer_by_layer_paths);
}

oc_status pause_and_replay_supports(const Task *task, const Settings *settings, Plan *plan) {
    Settings own = settings_for_supports(settings);
    TRY(pause_toolpath(task, &plan->supports.toolpath, &own, NULL, &plan->paused_supports));
    if (!plan->supports.toolpath.moves.count) return OC_OK;
    Replay replay = replay_toolpath(task, &plan->paused_supports, settings);
    return replay_verdict(task, &replay, &plan->paused_supports, settings);
}

oc_status set_speeds_of_supports(const Task *task, const Settings *settings, Plan *plan) {
    Settings own = settings_for_supports(settings);
    plan->support_toolpath = pace_toolpath(task, &plan->paused_supports, &own, NULL);
    if (!plan->supports.toolpath.moves.count) return OC_OK;
    plan->support_estimate = estimate_toolpath(task, &plan->support_toolpath, settings, NULL);
    return verify_blocks_quietly(task, &plan->support_toolpath, settings);
}
