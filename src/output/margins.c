#include "output/margins.h"

#include "geometry/vec_json.h"
#include "output/canvas.h"

static const double SAFE_MARGIN = 3;   // and above, a bead takes the last paint; at 1 and below, the first
static const double SHOWN_FALL = 0.12; // how far the fallen shape is moved, as a share of the print's size

static void measure_or_null(Json parent, const char *key, bool is_known, double value) {
    json_measure(parent, key, is_known ? value : NAN); // which is written as null
}

static void add_prediction(Json entry, const Collapse *collapse) {
    bool known = collapse->verdict != COLLAPSE_UNKNOWN, falls = collapse->verdict == COLLAPSE_FALLS;
    json_text(entry, "verdict", falls ? "falls" : known ? "stands" : "unknown");
    measure_or_null(entry, "margin", known, collapse->margin);
    measure_or_null(entry, "height_mm", falls, collapse->height);
    measure_or_null(entry, "buckling_mm", collapse->heights[FALL_BUCKLING] > 0, collapse->heights[FALL_BUCKLING]);
    measure_or_null(entry, "yield_mm", collapse->heights[FALL_YIELD] > 0, collapse->heights[FALL_YIELD]);
    if (falls) {
        Json range = json_array(entry, "range_mm");
        json_measure(range, NULL, collapse->lowest), json_measure(range, NULL, collapse->highest);
    } else {
        measure_or_null(entry, "range_mm", false, 0);
    }
    measure_or_null(entry, "minute", falls, collapse->seconds / 60);
    measure_or_null(entry, "move", falls, collapse->move);
    if (known) {
        json_text(entry, "cause", collapse->cause == FALL_YIELD ? "yield" : "buckling");
        json_point(entry, "at", collapse->at);
    } else {
        measure_or_null(entry, "cause", false, 0), measure_or_null(entry, "at", false, 0);
    }
    measure_or_null(entry, "mesh_nodes", known, collapse->nodes);
    measure_or_null(entry, "mesh_change_pct", known, 100 * collapse->mesh_change);
}

static void add_option(Json entry, const CureOption *option) {
    json_text(entry, "means", option->means == CURE_AUTO ? "several" : cure_name(option->means));
    json_text(entry, "description", option->description);
    json_flag(entry, "works", option->works);
    json_measure(entry, "minutes", option->minutes);
    json_measure(entry, "grams", option->grams);
    measure_or_null(entry, "margin", option->margin > 0, option->margin);
}

void add_collapse(Json report, const Plan *plan) {
    if (plan->collapse.verdict != COLLAPSE_UNCHECKED)
        add_prediction(json_object(report, "collapse"), &plan->collapse);
    else
        measure_or_null(report, "collapse", false, 0);
    if (plan->cure.chosen.means) {
        Json cure = json_object(report, "cure");
        add_option(cure, &plan->cure.chosen);
        json_measure(cure, "margin_before", plan->cure.margin_before);
        Json options = json_array(cure, "options");
        for (int i = 0; i < plan->cure.options.count; i++)
            add_option(json_object(options, NULL), &plan->cure.options.at[i]);
    } else {
        measure_or_null(report, "cure", false, 0);
    }
    if (plan->sag.allowed) {
        Json sag = json_object(report, "sag");
        json_measure(sag, "moved_mm", plan->sag.moved_mm);
        json_measure(sag, "left_mm", plan->sag.left_mm);
    } else {
        measure_or_null(report, "sag", false, 0);
    }
}

void write_margin(Writer *writer, const Plan *plan) {
    const Collapse *collapse = &plan->collapse;
    if (collapse->verdict == COLLAPSE_STANDS)
        write_format(writer, "Collapse  not expected: the margin against %s is %s%.3g\n",
                     collapse->cause == FALL_YIELD ? "yield" : "buckling", collapse->margin < MAX_MARGIN ? "" : "over ",
                     collapse->margin);
    if (collapse->verdict == COLLAPSE_FALLS)
        write_format(writer, "Collapse  expected at about %.0f mm\n", collapse->height);
    for (int i = 0; i < plan->cure.options.count; i++) {
        const CureOption *option = &plan->cure.options.at[i];
        write_format(writer, "%-10s%-10s", i ? "" : "Cures", cure_name(option->means));
        if (option->works)
            write_format(writer, "adds %.0f min and %.0f g\n", max(0, option->minutes), max(0, option->grams));
        else
            write_text(writer, "is not enough alone\n");
    }
}

void fill_collapse_array(const Collapse *collapse, oc_array array, int count, float *values) {
    for (int i = 0; i < count; i++) values[i] = 0;
    for (int i = 0; collapse && collapse->margins && i < count; i++) {
        const double all[] = {collapse->margins[i], collapse->shape[i].x, collapse->shape[i].y, collapse->shape[i].z};
        values[i] = (float)all[array - OC_ARRAY_MARGIN];
    }
}

// Returns how far to the eye's right a copy of the print stands clear of it.
static Vec3 step_aside(const Plan *plan, double gap) {
    Vec3 right = {cos(radians(plan->settings.preview_turn)), sin(radians(plan->settings.preview_turn)), 0};
    double lo = INFINITY, hi = -INFINITY;
    for (int i = 0; i < plan->toolpath.moves.count; i++) {
        const Move *move = &plan->toolpath.moves.at[i];
        if (move->role != OC_ROLE_TRAVEL)
            lo = min(lo, vec_dot(move->tip, right)), hi = max(hi, vec_dot(move->tip, right));
    }
    return vec_scale(right, hi - lo + gap);
}

Toolpath paint_margins(Arena *arena, const Plan *plan, const uint8_t **paints) {
    const Collapse *collapse = &plan->collapse;
    Toolpath shown = plan->toolpath;
    *paints = NULL;
    if (!collapse->margins) return shown;
    int count = shown.moves.count, fallen = collapse->verdict == COLLAPSE_FALLS ? collapse->move + 1 : 0;
    uint8_t *chosen = NEW(arena, uint8_t, count + fallen);
    shown.moves = (Moves){NEW(arena, Move, count + fallen), count + fallen, 0};
    double reach = SHOWN_FALL * min(collapse->height, max(plan->placement.size.x, plan->placement.size.y));
    Vec3 aside = step_aside(plan, 2 * reach + plan->settings.bead_width);
    for (int i = 0; i < count + fallen; i++) {
        int from = i % count;
        Move *move = &shown.moves.at[i];
        *move = plan->toolpath.moves.at[from];
        double safety = clamp(log((double)collapse->margins[from]) / log(SAFE_MARGIN), 0, 1);
        // Travels would be taken for beads that fall.
        if (move->role != OC_ROLE_TRAVEL)
            chosen[i] =
                is_shell_role(move->role) ? PAINT_FIRST_MARGIN + (int)ceil(safety * (MARGIN_PAINTS - 1)) : PAINT_SKIRT;
        if (i >= count) move->tip = vec_add(vec_add(move->tip, aside), vec_scale(collapse->shape[from], reach));
    }
    *paints = chosen;
    return shown;
}
