// Predicts, cures, allows for sag, and tells the user.
#include "cure/stand.h"

#include "cure/allow_sag.h"
#include "cure/cure.h"
#include "cure/means.h"
#include "cure/replan.h"
#include "cure/resumed.h"

static void offer_cures(const Task *task, const Plan *plan) {
    const Settings *settings = &plan->settings;
    task_place(task, plan->collapse.at.x, plan->collapse.at.y, plan->collapse.at.z);
    if (plan->instructions || settings->cure != CURE_NONE) return;
    task_remedy(task, "Cure it with the least change", "cure=auto");
    if (settings->stiffness_gain > 0 || settings->strength_gain > 0)
        task_remedy(task, "Add drying pauses", "cure=wait");
    if (can_thicken(plan)) task_remedy(task, "Thicken the wall", "cure=thicken");
    if (plan->collapse.cause == FALL_BUCKLING) task_remedy(task, "Corrugate the wall", "cure=corrugate");
}

static void tell_of_collapse(const Task *task, const Plan *plan) {
    const Collapse *collapse = &plan->collapse;
    const char *where = collapse->at.z < 2 * plan->settings.bead_width
                            ? "at its foot"
                            : arena_phrase(task->arena, "%.0f mm above the bed", collapse->at.z);
    const char *what =
        arena_phrase(task->arena, "its wall %s %s", collapse->cause == FALL_YIELD ? "yields" : "buckles", where);
    if (collapse->verdict == COLLAPSE_UNKNOWN) {
        task_warn(task, "no_prediction",
                  "There is no prediction of collapse for this print, because %s. It may or may not stand%s.",
                  collapse->failure, plan->settings.cure ? ", and no cure was made" : "");
    } else if (collapse->verdict == COLLAPSE_FALLS) {
        task_notice(
            task, SEVERITY_DANGER, "collapse",
            "The print is expected to fall when it is about %.0f mm high (%.0f to %.0f), %.0f minutes in: %s.%s",
            collapse->height, collapse->lowest, collapse->highest, collapse->seconds / 60, what,
            plan->instructions ? "" : " Set cure=auto for the least change that lets it stand, or print it smaller.");
        offer_cures(task, plan);
    } else if (collapse->margin < MATERIAL_DOUBT * (1 + collapse->mesh_change) && plan->settings.cure == CURE_NONE &&
               !plan->instructions) {
        task_warn(task, "collapse_possible",
                  "The print may fall: with only %.0f%% more weight, or clay that much softer, %s. Set cure=auto for a "
                  "safer margin.",
                  100 * (collapse->margin - 1), what);
        offer_cures(task, plan);
    }
}

static oc_status check_material(const Task *task, const Settings *settings) {
    bool for_sag = settings->allow_sag && settings->stiffness <= 0;
    if (!for_sag && (settings->cure == CURE_NONE || material_is_known(settings))) return OC_OK;
    task_set_error(
        task,
        "%s needs the material's stiffness%s; measure it with `onecoil calibrate clay` and `onecoil calibrate fit`",
        for_sag ? "allow_sag" : "cure", for_sag ? "" : " or strength");
    task_remedy(task, "Slice without it", for_sag ? "allow_sag=false" : "cure=none");
    return OC_ERROR_USAGE;
}

static oc_status predict_and_change(const Task *task, Plan *plan) {
    const Settings *settings = &plan->settings;
    task_stage(task, "weighing", 0.96);
    plan->collapse = predict_collapse(task, &plan->toolpath, settings);
    if (settings->cure && plan->collapse.verdict != COLLAPSE_UNKNOWN && plan->collapse.margin < settings->cure_margin)
        TRY(cure_plan(task, plan));
    return settings->allow_sag ? allow_for_sag(task, plan) : OC_OK;
}

oc_status stand_plan(const Task *task, Plan *plan) {
    const Settings *settings = &plan->settings;
    TRY(check_material(task, settings));
    if (!material_is_known(settings)) return OC_OK;
    if (settings->resume_at > 0 && (settings->cure || settings->allow_sag))
        TRY(change_before_resuming(task, predict_and_change, plan));
    else
        TRY(predict_and_change(task, plan));

    const CureOption *cure = &plan->cure.chosen;
    if (cure->means)
        task_notice(task, SEVERITY_INFO, "cured",
                    "The print was given %s. That adds %.0f minutes and %.0f g, and raises "
                    "its margin against collapse from %.2f to %.2f.",
                    cure->description, max(0, cure->minutes), max(0, cure->grams), plan->cure.margin_before,
                    plan->collapse.margin);
    if (plan->sag.allowed)
        task_notice(task, SEVERITY_INFO, "sag_allowed",
                    "The shape was moved by up to %.1f mm, and is expected to settle "
                    "to within %.1f mm of the drawn one.",
                    plan->sag.moved_mm, plan->sag.left_mm);
    tell_of_collapse(task, plan);
    plan->notices = task->journal->notices;
    return OC_OK;
}
