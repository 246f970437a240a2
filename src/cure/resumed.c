#include "cure/resumed.h"

#include "cure/replan.h"

// What stands has had the whole print's slow turns and drying pauses. Each of its beads gets the pace at which its
// layer would take as long.
static void pace_standing(const Task *task, const Toolpath *whole, const Settings *settings, Moves *standing) {
    Task scratch = task_scratch(task);
    const Move *moves = whole->moves.at;
    int layers = 1;
    for (int i = 0; i < whole->moves.count; i++) layers = max_int(layers, moves[i].layer + 1);
    double *mm = NEW(scratch.arena, double, layers), *spent = NEW(scratch.arena, double, layers);
    float *seconds = NEW(scratch.arena, float, whole->moves.count);
    estimate_toolpath(&scratch, whole, settings, seconds);
    for (int i = 1, before = 0; i < whole->moves.count; i++) {
        if (!is_shell_role(moves[i].role)) continue;
        int layer = max_int(moves[i].layer, 0);
        mm[layer] += flat_distance(moves[i - 1].tip, moves[i].tip);
        spent[layer] += seconds[i] - seconds[before];
        before = i;
    }
    for (Move *move = standing->at; move < LIST_END(*standing); move++) {
        int layer = max_int(move->layer, 0);
        if (is_shell_role(move->role) && mm[layer] > 0 && spent[layer] > 0)
            move->pace = (float)(mm[layer] / spent[layer] / settings->print_speed);
    }
    arena_free(scratch.arena);
}

oc_status change_before_resuming(const Task *task, oc_status (*change)(const Task *, Plan *), Plan *plan) {
    Settings *settings = &plan->settings;
    const Settings asked = *settings;
    settings->resume_at = settings->cartridge_left = settings->resume_part = 0;
    TRY(plan_again(task, STAGE_PAUSES, plan));
    TRY(change(task, plan));

    const Toolpath whole = plan->toolpath;
    settings->resume_at = asked.resume_at, settings->resume_part = asked.resume_part;
    settings->cartridge_left = asked.cartridge_left;
    TRY(plan_again(task, STAGE_PAUSES, plan));
    pace_standing(task, &whole, settings, &plan->toolpath.inserts.at[0].material);
    plan->collapse = predict_collapse(task, &plan->toolpath, settings);
    return OC_OK;
}
