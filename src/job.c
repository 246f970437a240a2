// The whole method, stage by stage. Data moves one way.
#include "job.h"

#include "beads/beads.h"
#include "beads/envelope.h"
#include "curve/curve.h"
#include "order/plain.h"
#include "path/finish/finish.h"
#include "path/finish/texture.h"
#include "path/relax/relax.h"
#include "path/route.h"
#include "path/travel.h"
#include "shell/shell.h"

#include <limits.h>

static void locate_breaks(const Paths *paths, Breaks *breaks) {
    for (int i = 0; i < breaks->count; i++) {
        const Moves *before = &paths->at[i].moves, *after = &paths->at[i + 1].moves;
        breaks->at[i].end = before->at[before->count - 1].tip;
        breaks->at[i].start = after->at[0].tip;
    }
}

// `margin` is how many mm farther than expected each bead may stray sideways.
static oc_status plan_toolpath(const Task *task, const LayerField *field, double margin, Plan *plan) {
    const Settings *settings = &plan->settings;
    Elements elements;
    task_stage(task, "slicing", 0.45);
    TRY(make_beads(task, field, settings, &elements));
    plan->curved = field->thickness != NULL;
    plan->element_count = elements.list.count;
    plan->layer_count = elements.list.at[elements.list.count - 1].layer + 1;

    task_stage(task, "ordering", 0.6);
    Route route;
    TRY(route_elements(task, &elements, settings, wall_spread(settings) + margin, &route));
    plan->lower_bound = route.cover.lower_bound;
    plan->breaks = explain_breaks(task, field, &elements, &route.graph, &route.cover, settings);
    locate_breaks(&route.paths, &plan->breaks);

    task_stage(task, "finishing", 0.75);
    relax_paths(task, field, settings, &route.paths);
    TRY(finish_paths(task, &elements, settings, &route.paths));
    task_stage(task, "supporting", 0.8);
    TRY(plan_supports(task, &elements, settings, &route.paths, &plan->supports));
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
    warn_of_firmware_limits(task, &plan->toolpath, settings);
    plan->replay = replay_toolpath(task, &plan->toolpath, settings);
    return replay_verdict(task, &plan->replay, &plan->toolpath, settings);
}

// The order is planned for the elements, not for the links between them, which may cut a corner or pass under a fill
// of their own layer. If the replay finds that one collides, the plan is made again with more caution. Wide
// margins cost the most paths, so they come last.
static oc_status plan_safely(const Task *task, const LayerField *field, Plan *plan) {
    const Plan before = *plan;
    const int warnings = task->journal->notices.count;
    const double width = before.settings.bead_width, wide = (width + before.settings.longest_connection) / 2;
    const struct {
        double margin;
        bool may_hop;
    } cautions[] = {{0, true}, {width / 4, true}, {width / 4, false}, {wide, false}};
    for (int attempt = 0, lower_bound = INT_MAX;; attempt++) {
        Task work = task_scratch(task);
        plan->settings.hops &= cautions[attempt].may_hop;
        TRY(plan_toolpath(&work, field, cautions[attempt].margin, plan));
        plan->lower_bound = lower_bound = min_int(lower_bound, plan->lower_bound); // caution proves nothing
        oc_status status = check_plan(&work, plan);
        if (status != OC_ERROR_UNSAFE) return status;
        bool is_last = attempt + 1 == COUNT_OF(cautions) || plan->replay.outside_mm > 0;
        arena_free(work.arena);
        *plan = before;
        task->journal->notices.count = warnings;
        if (is_last) return status;
    }
}

// What cannot be made safe is given up, with a warning: first the curving, then the fills.
static oc_status plan_layers(const Task *task, const Shell *shell, Plan *plan) {
    LayerField field;
    TRY(choose_layers(task, shell, &plan->settings, &field));
    oc_status status = plan_safely(task, &field, plan);
    if (status == OC_ERROR_UNSAFE && field.thickness) {
        task_warn(task, "curving_unsafe",
                  "Curved layers did not pass the safety replay, so the layers are flat, which may take more paths.");
        field = flat_layers(task, shell, &plan->settings);
        status = plan_safely(task, &field, plan);
    }
    if (status == OC_ERROR_UNSAFE && plan->settings.fill_slopes) {
        task_warn(task, "filling_unsafe",
                  "The fills did not pass the safety replay, so low slopes keep the gaps between their layers. "
                  "Another size or orientation may close them.");
        plan->settings.fill_slopes = false;
        status = plan_safely(task, &field, plan);
    }
    return status;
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
    TRY(plan_layers(task, &shell, plan));
    TRY(count_layer_by_layer(task, &shell, &plan->settings, &plan->layer_by_layer_paths));
    plan->notices = task->journal->notices;
    task_stage(task, "done", 1);
    return OC_OK;
}
