// The whole method, stage by stage. Data moves one way.
#include "job.h"

#include "check/break_list.h"
#include "curve/curve.h"
#include "order/order.h"
#include "order/plain.h"
#include "path/finish/finish.h"
#include "path/finish/texture.h"
#include "path/join.h"
#include "path/relax/relax.h"
#include "path/travel.h"
#include "shell/shell.h"

static oc_status plan_toolpath(const Task *task, const LayerField *field, Plan *plan) {
    const Settings *settings = &plan->settings;
    task_stage(task, "ordering", 0.45);
    Order order;
    TRY(order_field(task, field, settings, settings->search_effort / 100.0, &order));
    TRY(bound_paths(task, &order, settings, &plan->lower_bound));
    const Elements *elements = &order.elements;
    plan->curved = field->thickness != NULL;
    plan->element_count = elements->list.count;
    plan->layer_count = elements->list.at[elements->list.count - 1].layer + 1;

    task_stage(task, "finishing", 0.7);
    Paths paths = join_patches(task, elements, &order.graph, &order.cover, settings);
    relax_paths(task, field, settings, &paths);
    Standing standing = standing_new(task->arena, elements, &order.graph, &order.cover);
    TRY(finish_paths(task, elements, &standing, settings, &paths));
    task_stage(task, "supporting", 0.8);
    TRY(plan_supports(task, elements, settings, &paths, &plan->supports));
    TRY(connect_paths(task, &paths, settings, &plan->toolpath));
    Breaks between_patches = explain_breaks(task, field, elements, &order.graph, &order.cover, settings);
    plan->breaks = list_breaks(task, &plan->toolpath, &order.cover, &between_patches, settings);
    return OC_OK;
}

static oc_status check_plan(const Task *task, Plan *plan) {
    const Settings *settings = &plan->settings;
    const Toolpath *supports = &plan->supports.toolpath;
    task_stage(task, "checking", 0.85);
    if (supports->moves.count) {
        Replay replay = replay_toolpath(task, supports, settings);
        TRY(replay_verdict(task, &replay, supports, settings));
        plan->support_estimate = estimate_toolpath(task, supports, settings, NULL);
    }
    plan->estimate = estimate_toolpath(task, &plan->toolpath, settings, NULL);
    warn_of_firmware_limits(task, &plan->toolpath, settings);
    plan->replay = replay_toolpath(task, &plan->toolpath, settings);
    return replay_verdict(task, &plan->replay, &plan->toolpath, settings);
}

oc_status plan_print(const Task *task, const Mesh *model, const Settings *settings, Plan *plan) {
    TRY(settings_check(task, settings));
    *plan = (Plan){.settings = settings_copy(task->arena, settings)};
    task_stage(task, "placing", 0);
    TRY(place_model(task, model, settings, &plan->placement));
    TRY(check_textures(task, settings));
    Shell shell;
    TRY(read_shell(task, &plan->placement.mesh, &plan->settings, &shell));
    task_stage(task, "curving", 0.1);
    LayerField field;
    TRY(choose_layers(task, &shell, settings, &field));
    TRY(plan_toolpath(task, &field, plan));
    TRY(check_plan(task, plan));
    TRY(count_layer_by_layer(task, &shell, &plan->settings, &plan->layer_by_layer_paths));
    plan->notices = task->journal->notices;
    task_stage(task, "done", 1);
    return OC_OK;
}
