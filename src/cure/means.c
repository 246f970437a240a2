// A change of shape is tried by planning it, so its margin and its cost are those of the real toolpath.
#include "cure/means.h"

#include "beads/textures.h"
#include "collapse/drying.h"
#include "cure/replan.h"

#include <string.h>

enum { RUNGS = 10, MAX_WALL_BEADS = 8 };
// In bead widths. Deeper waves would be another pot; a deeper rib would spill.
static const double DEEPEST_RIPPLE = 1.5, DEEPEST_RIB = 0.5;
// A wave that is shorter than this many times its depth bends more tightly than a bead can.
static const double SHORTEST_WAVE = 4;
// In bead widths: waves grow by this much on each layer, even where no overhang is allowed.
static const double MIN_STEP = 0.05;
// Where the foot yields, clay high up is only more weight. This is the share of the height that is thickened.
static const double YIELDING_FOOT = 0.6;

// A family of changes that grow stronger as `share` goes from 0 to 1. Returns false where it does not apply.
typedef bool (*Ladder)(Arena *arena, const Plan *plan, double share, Treatment *treatment);

static bool widen_foot(Arena *arena, const Plan *plan, double share, Treatment *treatment) {
    Settings *settings = &treatment->settings;
    double top = plan->placement.size.z;
    settings->foot_width = mix(settings->foot_width, max(settings->foot_width, settings->max_widening), share);
    settings->foot_height = ceil(plan->collapse.cause == FALL_YIELD ? YIELDING_FOOT * top : top);
    treatment->moved += (settings->foot_width - plan->settings.foot_width) * settings->wall_beads / 2;
    treatment->option.description =
        arena_phrase(arena, "a wall that is thicker toward the foot (foot_width=%.3g foot_height=%g)",
                     settings->foot_width, settings->foot_height);
    return settings->foot_width > plan->settings.foot_width;
}

static bool widen_all(Arena *arena, const Plan *plan, double share, Treatment *treatment) {
    Settings *settings = &treatment->settings;
    bool widens = widen_foot(arena, plan, 1, treatment);
    settings->foot_height = share < 1 ? ceil(settings->foot_height / (1 - share)) : 0;
    treatment->option.description = arena_phrase(arena, "a thicker wall (foot_width=%.3g foot_height=%g)",
                                                 settings->foot_width, settings->foot_height);
    return widens && plan->collapse.cause == FALL_BUCKLING;
}

static bool add_bead(Arena *arena, const Plan *plan, double share, Treatment *treatment) {
    Settings *settings = &treatment->settings;
    settings->wall_beads++;
    treatment->first = STAGE_SHELL;
    treatment->moved = 0.5;
    widen_foot(arena, plan, (share * RUNGS - 1) / (RUNGS - 1), treatment);
    treatment->option.description =
        arena_phrase(arena, "one more bead in the wall (wall_beads=%d foot_width=%.3g foot_height=%g)",
                     settings->wall_beads, settings->foot_width, settings->foot_height);
    return settings->wall_beads <= MAX_WALL_BEADS;
}

// A texture that the user chose is deepened, but never replaced.
static bool deepen(Arena *arena, const Plan *plan, Texture texture, double deepest, double share,
                   Treatment *treatment) {
    Settings *settings = &treatment->settings;
    double before = settings->texture == (int)texture ? settings->texture_depth : 0;
    if ((texture_reach(settings) > 0 && before == 0) || before >= deepest) return false;
    settings->texture = (int)texture;
    settings->texture_depth = mix(before, deepest, share);
    settings->texture_spacing = max(settings->texture_spacing, SHORTEST_WAVE * settings->texture_depth);
    // A plain foot would be a hinge. But a base has no waves, so on one they grow as fast as a bead may overhang.
    double layers = ceil(settings->texture_depth / max(settings->overhang_limit, MIN_STEP));
    settings->texture_margin =
        plan->shell.base_layers
            ? max(settings->texture_margin, ceil(10 * layers * settings->layer_height / settings->bead_width) / 10)
            : 0;
    treatment->moved = settings->texture_depth - before;
    treatment->option.description = arena_phrase(
        arena,
        texture == TEXTURE_RIBS
            ? "ribs in the wall (texture=ribs texture_depth=%.3g texture_spacing=%.3g texture_margin=%g)"
            : "a corrugated wall (texture=ripple texture_depth=%.3g texture_spacing=%.3g texture_margin=%g)",
        settings->texture_depth, settings->texture_spacing, settings->texture_margin);
    return true;
}

static bool corrugate(Arena *arena, const Plan *plan, double share, Treatment *treatment) {
    return deepen(arena, plan, TEXTURE_RIPPLE, DEEPEST_RIPPLE, share, treatment);
}

static bool add_ribs(Arena *arena, const Plan *plan, double share, Treatment *treatment) {
    return deepen(arena, plan, TEXTURE_RIBS, DEEPEST_RIB, share, treatment);
}

// A slight overhang is only noted, and is no reason to give a cure up.
static bool hangs_more(const Task *trial, const Plan *changed, const Plan *plan) {
    const Notices *notices = &trial->journal->notices;
    bool is_warned = false;
    for (const Notice *notice = notices->at; notice < LIST_END(*notices); notice++)
        is_warned |= notice->severity != SEVERITY_INFO &&
                     (strcmp(notice->code, "overhang") == 0 || strcmp(notice->code, "mid_air") == 0 ||
                      strcmp(notice->code, "support_blocked") == 0);
    return is_warned && changed->supports.overhang_mm > 1.1 * plan->supports.overhang_mm + plan->settings.bead_width;
}

// Sets the option's costs and margin. The margin stays 0 if the changed print cannot be planned, collides, or
// hangs in the air where it did not.
static void try_treatment(const Task *task, const Plan *plan, double wanted, Treatment *treatment) {
    Task trial = task_trial(task);
    Plan changed = *plan;
    changed.settings = treatment->settings, changed.drying = treatment->drying;
    CureOption *option = &treatment->option;
    if (try_plan(&trial, treatment->first, &changed) && !hangs_more(&trial, &changed, plan)) {
        option->minutes = changed.estimate.minutes - plan->estimate.minutes;
        option->grams = changed.estimate.grams - plan->estimate.grams;
        task_stage(&trial, "curing", 0);
        if (!option->works)
            option->margin = estimate_margin(&trial, &changed.toolpath, &changed.settings, plan->collapse.corrections);
    } else {
        option->margin = 0;
    }
    option->works = option->margin >= wanted;
    arena_free(trial.arena);
}

// Tries the top rung, and then closes in on the lowest that works. `floor` is the margin beneath the ladder.
static bool climb(const Task *task, const Plan *plan, Ladder ladder, double floor, double wanted,
                  const Treatment *start, Treatment *best) {
    for (int lo = 0, hi = RUNGS + 1, rung = RUNGS; hi - lo > 1;) {
        Treatment treatment = *start;
        if (!ladder(task->arena, plan, (double)rung / RUNGS, &treatment)) return false;
        try_treatment(task, plan, wanted, &treatment);
        if (treatment.option.works || treatment.option.margin > best->option.margin) *best = treatment;
        // The most of a change may weigh more than it helps, or not be printable.
        bool is_too_much = treatment.option.margin <= 0 || (rung == RUNGS && plan->settings.strength > 0);
        if (!best->option.works && is_too_much && rung > 1) {
            rung /= 2;
            continue;
        }
        if (!best->option.works) break;
        if (treatment.option.works)
            hi = rung;
        else
            lo = rung, floor = max(treatment.option.margin, 1e-3);
        if (best->option.works)
            rung =
                (int)clamp(ceil(mix(lo, hi, log(wanted / floor) / log(best->option.margin / floor))), lo + 1, hi - 1);
    }
    return best->option.works;
}

static void add_time(const Task *task, const Plan *plan, double wanted, Treatment *treatment) {
    const Settings *settings = &plan->settings;
    CureOption *option = &treatment->option;
    bool waits = option->means == CURE_WAIT;
    option->description = "more time, which does nothing for a material that gains no stiffness or strength";
    if (settings->stiffness_gain <= 0 && settings->strength_gain <= 0) return;
    Drying *drying = &treatment->drying;
    drying->waits.capacity = drying->slowings.capacity = 0; // the plan's own lists are borrowed
    option->works = find_drying(task, &plan->toolpath, settings, waits, wanted, plan->collapse.corrections, drying);
    option->margin = wanted;
    treatment->first = waits ? STAGE_PAUSES : STAGE_SPEEDS;
    try_treatment(task, plan, wanted, treatment);
    double from = plan->placement.size.z;
    for (int i = 0; waits && i < drying->waits.count; i++) from = min(from, drying->waits.at[i].height);
    for (int i = 0; !waits && i < drying->slowings.count; i++) from = min(from, max(0, drying->slowings.at[i].from));
    option->description = waits ? arena_phrase(task->arena, "%d drying %s from %.0f mm up", drying->waits.count,
                                               drying->waits.count == 1 ? "pause" : "pauses", from)
                                : arena_phrase(task->arena, "slower turns from %.0f mm up", from);
}

bool can_thicken(const Plan *plan) {
    const Elements *elements = &plan->layering.order.elements;
    for (int e = 0; e < elements->list.count; e++)
        if (!elements->list.at[e].as_drawn && !elements->list.at[e].rigid) return true;
    return false;
}

Treatment find_treatment(const Task *task, const Plan *plan, CureMeans means, double margin) {
    static const Ladder LADDERS[CURE_KINDS][4] = {
        [CURE_THICKEN] = {widen_foot, widen_all, add_bead}, [CURE_CORRUGATE] = {corrugate}, [CURE_RIBS] = {add_ribs}};
    const Treatment start = {{.means = means}, plan->settings, plan->drying, STAGE_LAYERS, 0};
    Treatment best = start;
    best.option.description = "a change that this wall or its texture does not allow";
    if (means == CURE_THICKEN && !can_thicken(plan)) return best;
    if (means == CURE_SLOW || means == CURE_WAIT) add_time(task, plan, margin, &best);
    for (const Ladder *ladder = LADDERS[means]; *ladder; ladder++)
        if (climb(task, plan, *ladder, max(plan->collapse.margin, best.option.margin), margin, &start, &best)) break;
    return best;
}
