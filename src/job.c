// The whole method, stage by stage. Data moves one way.
#include "job.h"

#include "fill/fill.h"
#include "layers/curve.h"
#include "path/route.h"
#include "path/travel.h"
#include "wall/wall.h"

static oc_status make_elements(const Task *task, const LayerField *field, const Settings *settings,
                               Elements *elements) {
    task_stage(task, "slicing", 0.45);
    TRY(slice_elements(task, field, settings, elements));
    task_stage(task, "filling", 0.55);
    TRY(fill_surface(task, field, settings, elements));
    return shape_walls(task, settings, elements);
}

static oc_status plan_toolpath(const Task *task, const LayerField *field, Plan *plan) {
    const Settings *settings = &plan->settings;
    Elements elements;
    TRY(make_elements(task, field, settings, &elements));
    plan->curved = field->thickness != NULL;
    plan->element_count = elements.list.count;
    plan->layer_count = elements.list.at[elements.list.count - 1].layer + 1;

    task_stage(task, "ordering", 0.6);
    Route route;
    TRY(route_elements(task, &elements, settings, wall_spread(settings), &route));
    plan->lower_bound = route.cover.lower_bound;
    plan->breaks = explain_breaks(task, field, &elements, &route.graph, &route.cover, settings);

    task_stage(task, "finishing", 0.75);
    relax_paths(task, field, &elements, settings, &route.paths);
    TRY(finish_paths(task, &elements, settings, &route.paths));
    task_stage(task, "supporting", 0.8);
    TRY(plan_supports(task, field, &elements, settings, &route.paths, &plan->supports));
    return connect_paths(task, &route.paths, settings, &plan->toolpath);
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
    plan->replay = replay_toolpath(task, &plan->toolpath, settings);
    return replay_verdict(task, &plan->replay, &plan->toolpath, settings);
}

oc_status plan_print(const Task *task, const Mesh *model, const Settings *settings, Plan *plan) {
    TRY(settings_check(task, settings));
    *plan = (Plan){.settings = settings_copy(task->arena, settings)};
    task_stage(task, "placing", 0);
    TRY(place_model(task, model, settings, &plan->placement));
    Mesh surface;
    TRY(choose_surface(task, &plan->placement.mesh, &plan->settings, &surface));
    task_stage(task, "curving", 0.1);
    LayerField field;
    TRY(choose_layers(task, &surface, &plan->settings, &field));
    TRY(plan_toolpath(task, &field, plan));
    TRY(check_plan(task, plan));
    plan->warnings = task->journal->warnings;
    task_stage(task, "done", 1);
    return OC_OK;
}
