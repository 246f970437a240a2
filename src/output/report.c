// The plan as JSON, and its figures by name.
#include "output/report.h"

#include "base/file.h"
#include "base/notices.h"
#include "geometry/vec_json.h"
#include "output/differences.h"
#include "output/margins.h"
#include "output/pauses.h"
#include "output/runs.h"

#include <string.h>

typedef struct {
    const char *key;
    double value;
} Figure;

// Ends at the first entry with no key.
typedef struct {
    Figure at[64];
} Figures;

static Figures plan_figures(const Plan *plan) {
    const Estimate *shell = &plan->estimate, *supports = &plan->support_estimate;
    return (Figures){{
        {"paths", plan->replay.paths},
        {"lower_bound", plan->lower_bound},
        {"layer_by_layer_paths", plan->layer_by_layer_paths},
        {"travels", shell->travels},
        {"minutes", shell->minutes},
        {"limited_minutes", shell->limited_minutes},
        {"volume_mm3", shell->volume_mm3},
        {"grams", shell->grams},
        {"bead_mm", shell->bead_mm},
        {"travel_mm", shell->travel_mm},
        {"layers", plan->layer_count},
        {"elements", plan->element_count},
        {"moves", plan->toolpath.moves.count},
        {"collision_mm", plan->replay.collision_mm},
        {"rim_moved_mm", plan->layering.rim_moved_mm},
        {"scale", plan->placement.scale},
        {"overhang_mm", plan->supports.overhang_mm},
        {"overhang_pct", plan->supports.overhang_pct},
        {"blocked_mm", plan->supports.blocked_mm},
        {"support_paths", plan->supports.paths},
        {"support_pauses", plan->supports.pauses},
        {"support_minutes", supports->minutes},
        {"support_volume_mm3", supports->volume_mm3},
        {"support_grams", supports->grams},
    }};
}

oc_status report_figure(const Task *task, const Plan *plan, const char *key, double *value) {
    Figures figures = plan_figures(plan);
    for (int i = 0; figures.at[i].key; i++) {
        if (strcmp(figures.at[i].key, key) != 0) continue;
        *value = figures.at[i].value;
        return OC_OK;
    }
    return FAIL(task, OC_ERROR_USAGE, "the report has no number named \"%s\"; its keys include paths and minutes",
                text_one_line(task->arena, key));
}

static void add_paths(Json report, const Toolpath *toolpath, const Runs *runs, const float *seconds) {
    const Move *moves = toolpath->moves.at;
    Json list = json_array(report, "path_list");
    for (int r = 0; r < runs->count; r++) {
        const Run *run = &runs->at[r];
        if (run->only_skirt) continue;
        double bead_mm = 0;
        for (int i = run->first; i <= run->last; i++) bead_mm += vec_distance(moves[i - 1].tip, moves[i].tip);
        Json path = json_object(list, NULL);
        json_point(path, "start", moves[run->first - 1].tip);
        json_point(path, "end", moves[run->last].tip);
        json_measure(path, "bead_mm", bead_mm);
        json_measure(path, "minutes", (seconds[run->last] - seconds[run->first - 1]) / 60.0);
    }
}

static void add_breaks(Json report, const Breaks *breaks) {
    Json list = json_array(report, "breaks");
    for (int i = 0; i < breaks->count; i++) {
        const Break *at = &breaks->at[i];
        Json entry = json_object(list, NULL);
        json_point(entry, "end", at->end);
        json_point(entry, "start", at->start);
        json_text(entry, "cause", at->cause);
        json_text(entry, "message", at->message);
        json_measure(entry, "amount", at->amount);
        json_text(entry, "unit", at->unit ? at->unit : "");
    }
}

static void add_box(Json parent, Box box) {
    json_point(parent, "low", box.lo);
    json_point(parent, "high", box.hi);
}

static void add_supports(Json report, const Supports *supports) {
    Json overhangs = json_array(report, "overhangs");
    for (int i = 0; i < supports->overhangs.count; i++) {
        const Overhang *overhang = &supports->overhangs.at[i];
        Json entry = json_object(overhangs, NULL);
        json_point(entry, "at", overhang->at);
        add_box(entry, overhang->box);
        json_measure(entry, "bead_mm", overhang->bead_mm);
        json_flag(entry, "mid_air", overhang->mid_air);
        json_flag(entry, "blocked", overhang->blocked);
    }
    Json pieces = json_array(report, "supports");
    for (int i = 0; i < supports->pieces.count; i++) {
        const SupportPiece *piece = &supports->pieces.at[i];
        Json entry = json_object(pieces, NULL);
        add_box(entry, piece->box);
        json_point(entry, "print_offset", piece->shift);
        json_measure(entry, "volume_mm3", piece->volume_mm3);
        json_flag(entry, "pause", piece->pause);
        json_measure(entry, "pause_at_mm", piece->pause_at_mm);
    }
}

static void add_placement(Json report, const Placement *placement) {
    json_point(report, "size", placement->size);
    json_transform(report, "placement", &placement->transform);
    json_placed_models(report, placement);
    Json list = json_array(report, "orientations");
    for (int i = 0; i < placement->orientations.count; i++) {
        const Orientation *orientation = &placement->orientations.at[i];
        Json entry = json_object(list, NULL);
        json_point(entry, "up", orientation->up);
        json_point(entry, "rotate", orientation->rotate);
        json_measure(entry, "support_mm3", orientation->support_mm3);
        json_number(entry, "paths", orientation->paths);
        json_flag(entry, "feasible", orientation->feasible);
    }
}

oc_status write_report(const Task *task, const Plan *plan, Writer *writer) {
    const Toolpath *toolpath = &plan->toolpath;
    const char *model = text_one_line(task->arena, plan->settings.model_name);
    Runs runs = find_runs(task->arena, toolpath);
    float *seconds = NEW(task->arena, float, toolpath->moves.count);
    estimate_toolpath(task, toolpath, &plan->settings, seconds);

    Json report = json_new(task->arena);
    json_text(report, "version", OC_VERSION);
    json_text(report, "model", model);
    Figures figures = plan_figures(plan);
    for (int i = 0; figures.at[i].key; i++) json_measure(report, figures.at[i].key, figures.at[i].value);
    json_flag(report, "optimal", plan->replay.paths <= plan->lower_bound);
    json_flag(report, "curved", plan->curved);
    json_notices(report, &plan->notices, true);
    json_text(report, "instructions", plan->instructions ? plan->instructions : "");
    add_placement(report, &plan->placement);
    add_paths(report, toolpath, &runs, seconds);
    add_breaks(report, &plan->breaks);
    add_supports(report, &plan->supports);
    add_coverage(report, &plan->coverage);
    add_pauses(report, toolpath, seconds);
    add_collapse(report, plan);
    return json_finish(task, report, writer);
}
