// Each means is searched alone with quick estimates. The least that works is planned, replayed and predicted in full.
// Where none is enough alone, the strongest change of shape is made, and the others are searched again on top of it.
#include "cure/cure.h"

#include "cure/means.h"
#include "cure/replan.h"

enum { MAX_CHECKS = 3, SIZE_TRIES = 5 };
static const double SPARE = 1.02; // aims this far above a margin, so that the full check does not just miss it
static const double WORTH_ADDING = 1.1;

// The shares by which time and clay grow, and how many bead widths the wall's faces move, count alike.
static double change_of(const Treatment *treatment, const Plan *plan) {
    return treatment->option.minutes / plan->estimate.minutes + treatment->option.grams / plan->estimate.grams +
           treatment->moved;
}

// Predicts in full, and searches again for more where the estimate was too hopeful.
static bool confirm(const Task *task, const Plan *plan, Treatment *treatment, Collapse *collapse) {
    double wanted = plan->settings.cure_margin;
    for (int check = 1; treatment->option.works; check++) {
        Task trial = task_trial(task);
        Plan changed = *plan;
        changed.settings = treatment->settings, changed.drying = treatment->drying;
        bool planned = try_plan(&trial, treatment->first, &changed);
        task_stage(task, "curing", 0);
        *collapse = planned ? predict_collapse(task, &changed.toolpath, &changed.settings) : (Collapse){0};
        arena_free(trial.arena);
        double estimate = treatment->option.margin;
        treatment->option.margin = collapse->margin;
        treatment->option.works = collapse->margin >= wanted;
        if (treatment->option.works || check == MAX_CHECKS || collapse->margin <= 0) break;
        *treatment = find_treatment(task, plan, treatment->option.means, SPARE * wanted * estimate / collapse->margin);
    }
    return treatment->option.works;
}

// Confirms the treatments from the least change up. Returns the first that holds, or CURE_NONE.
static CureMeans choose(const Task *task, const Plan *plan, Treatment *treatments, Collapse *collapse) {
    for (;;) {
        CureMeans least = CURE_NONE;
        for (CureMeans means = CURE_SLOW; means < CURE_KINDS; means++)
            if (treatments[means].option.works &&
                (!least || change_of(&treatments[means], plan) < change_of(&treatments[least], plan)))
                least = means;
        if (!least || confirm(task, plan, &treatments[least], collapse)) return least;
    }
}

static CureMeans strongest_shape(const Plan *plan, const Treatment *treatments) {
    CureMeans strongest = CURE_THICKEN;
    for (CureMeans means = CURE_THICKEN; means < CURE_KINDS; means++)
        if (treatments[means].option.margin > treatments[strongest].option.margin) strongest = means;
    return treatments[strongest].option.margin > WORTH_ADDING * plan->collapse.margin ? strongest : CURE_NONE;
}

static double margin_at_size(const Task *task, const Plan *plan, double factor) {
    Task trial = task_trial(task);
    Plan smaller = *plan;
    Vec3 foot = box_centre(mesh_box(&plan->placement.mesh));
    Transform shrink = {
        {{factor, 0, 0, foot.x * (1 - factor)}, {0, factor, 0, foot.y * (1 - factor)}, {0, 0, factor, 0}}};
    smaller.placement.mesh = mesh_moved(trial.arena, &plan->placement.mesh, &shrink);
    double margin = try_plan(&trial, STAGE_SHELL, &smaller)
                        ? predict_collapse(&trial, &smaller.toolpath, &plan->settings).margin
                        : 0;
    arena_free(trial.arena);
    return margin;
}

// Returns the greatest share of its size at which the print was found to have the margin, or 0.
static double greatest_size(const Task *task, const Plan *plan) {
    double wanted = plan->settings.cure_margin, found = 0, factor = 1, margin = plan->collapse.margin;
    double power = plan->collapse.cause == FALL_YIELD ? 1 : 2.5; // the margin goes as the size to minus this
    for (int i = 0; i < SIZE_TRIES && margin > 0 && (margin < wanted || margin > wanted * square(SPARE)); i++) {
        double next = floor(100 * min(1, factor * pow(margin / (wanted * SPARE), 1 / power))) / 100;
        if (next == factor || next <= found) break;
        double reached = margin_at_size(task, plan, next);
        if (reached > 0) power = clamp(log(reached / margin) / log(factor / next), 0.5, 4);
        factor = next, margin = reached;
        if (margin >= wanted) found = factor;
    }
    return found;
}

static oc_status refuse(const Task *task, const Plan *plan, double best) {
    const Settings *settings = &plan->settings;
    double factor = greatest_size(task, plan), size = settings->height > 0 ? settings->height : settings->scale;
    const char *name = settings->height > 0 ? "height" : "scale";
    const char *advice = factor > 0 ? arena_phrase(task->arena,
                                                   "The greatest size that has it unchanged is %.0f%% of this one, "
                                                   "%.0f mm high: use --%s %.4g. Or use",
                                                   100 * factor, factor * plan->placement.size.z, name, factor * size)
                                    : "No smaller size was found that has it. Use";
    bool more_time_helps =
        (settings->cure == CURE_AUTO || settings->cure == CURE_WAIT) &&
        (plan->collapse.cause == FALL_YIELD ? settings->strength_gain : settings->stiffness_gain) > 0;
    task_set_error(
        task,
        "%s this print a margin of %g against collapse: it has %.2f, and the best change gives %.2f. %s "
        "a stiffer clay%s or %s.",
        settings->cure == CURE_AUTO ? "No cure gives"
                                    : arena_phrase(task->arena, "cure=%s does not give", cure_name(settings->cure)),
        settings->cure_margin, plan->collapse.margin, best, advice, more_time_helps ? ", more cure_minutes," : "",
        can_thicken(plan) ? "a wider bead"
                          : "a model that is thicker at its foot, since this wall is printed as drawn");
    task_place(task, plan->collapse.at.x, plan->collapse.at.y, plan->collapse.at.z);
    if (settings->cure != CURE_AUTO) task_remedy(task, "Try every cure", "cure=auto");
    if (factor > 0) task_remedy(task, "Print it smaller", "%s=%.4g", name, factor * size);
    task_remedy(task, "Print it as it is", "cure=none");
    return OC_ERROR_UNPRINTABLE;
}

static void record(Arena *arena, const CureOption *option, CureOption *chosen) {
    const char *before = chosen->description;
    *chosen = *option;
    if (!before) return;
    chosen->means = CURE_AUTO;
    chosen->description = arena_phrase(arena, "%s, and %s", before, option->description);
}

oc_status cure_plan(const Task *task, Plan *plan) {
    const Plan before = *plan;
    Cure cure = {.margin_before = plan->collapse.margin};
    bool spent[CURE_KINDS] = {false};
    for (double best = plan->collapse.margin; plan->collapse.margin < plan->settings.cure_margin;) {
        Treatment treatments[CURE_KINDS] = {0};
        for (CureMeans means = CURE_SLOW; means < CURE_KINDS; means++)
            if (!spent[means] && (plan->settings.cure == CURE_AUTO || plan->settings.cure == (int)means))
                treatments[means] = find_treatment(task, plan, means, SPARE * plan->settings.cure_margin);
        Collapse collapse;
        CureMeans means = choose(task, plan, treatments, &collapse);
        for (int i = 0; i < CURE_KINDS; i++) {
            best = max(best, treatments[i].option.margin);
            if (treatments[i].option.means && !cure.chosen.means) PUSH(task->arena, cure.options, treatments[i].option);
        }
        if (!means && plan->settings.cure == CURE_AUTO) means = strongest_shape(plan, treatments);
        if (!means) return refuse(task, &before, best);
        const Treatment *treatment = &treatments[means];
        plan->settings = treatment->settings, plan->drying = treatment->drying;
        TRY(plan_again(task, treatment->first, plan));
        plan->collapse = treatment->option.works ? collapse : predict_collapse(task, &plan->toolpath, &plan->settings);
        if (plan->collapse.verdict == COLLAPSE_UNKNOWN) return refuse(task, &before, best);
        record(task->arena, &treatment->option, &cure.chosen);
        spent[means] = true;
    }
    cure.chosen.minutes = plan->estimate.minutes - before.estimate.minutes;
    cure.chosen.grams = plan->estimate.grams - before.estimate.grams;
    cure.chosen.margin = plan->collapse.margin, cure.chosen.works = true;
    plan->cure = cure;
    return OC_OK;
}
