// Turns a field's isolines into elements, one layer to a thread.
#include "base/limits.h"
#include "base/ranges.h"
#include "layers/crumbs.h"
#include "layers/links.h"
#include "shell/sections.h"

// A segment whose ends lie closer than this many bead widths is a contour with a crack in it.
static const double CRACK_WIDTHS = 0.1;

typedef struct {
    Element *at;
    int count;
} Layer;

typedef struct {
    const LayerField *field;
    const Settings *settings;
    Levels levels;
    float *lean; // for each triangle
    Layer *layers;
} Slicer;

static void measure_lean(int first, int end, void *data) {
    const Slicer *slicer = data;
    for (int t = first; t < end; t++)
        slicer->lean[t] = (float)fabs(vec_unit(triangle_normal(&slicer->field->mesh, t)).z);
}

static BeadPoint bead_at(const Slicer *slicer, Crossing crossing, int layer) {
    const LayerField *field = slicer->field;
    double thickness = field->heights.top ? layer_thickness(&field->heights, layer) : slicer->settings->layer_height;
    if (field->thickness) thickness = crossing_value(&field->mesh, field->thickness, crossing);
    if (field->thickness && layer == 0 && slicer->settings->first_layer_height > 0) {
        thickness = slicer->settings->first_layer_height;
        crossing.at.z = thickness / 2;
    }
    int across = field->mesh.across[crossing.edge];
    float lean = (slicer->lean[crossing.edge / 3] + slicer->lean[(across < 0 ? crossing.edge : across) / 3]) / 2;
    return (BeadPoint){{crossing.at.x, crossing.at.y, crossing.at.z + thickness / 2},
                       (float)thickness,
                       (float)slicer->settings->bead_width,
                       lean,
                       OC_ROLE_WALL};
}

static bool runs_clockwise(const Isoline *line) {
    double area = 0;
    for (int i = 2; i < line->count; i++)
        area += vec_cross(vec_sub(line->points[i - 1].at, line->points[0].at),
                          vec_sub(line->points[i].at, line->points[0].at))
                    .z;
    return area < 0;
}

static bool is_cracked_contour(const Isoline *line, double width) {
    Vec3 start = line->points[0].at;
    if (vec_distance(start, line->points[line->count - 1].at) > CRACK_WIDTHS * width) return false;
    for (int i = 1; i < line->count; i++)
        if (flat_distance(start, line->points[i].at) > width) return true;
    return false;
}

// In bead widths. Chords that used all of the tolerance would leave none for fitting arcs to them.
static double slicing_tolerance(const Settings *settings) { return settings->tolerance * (settings->arcs ? 0.5 : 1); }

static Element make_element(const Slicer *slicer, const Isoline *line, int layer, Arena *arena, Arena *scratch) {
    double width = slicer->settings->bead_width;
    bool closed = line->closed || is_cracked_contour(line, width), reversed = closed && runs_clockwise(line);
    BeadPoint *points = NEW(scratch, BeadPoint, line->count + 1);
    for (int i = 0; i < line->count; i++)
        points[i] = bead_at(slicer, line->points[reversed ? line->count - 1 - i : i], layer);
    points[line->count] = points[0];
    int count = simplify_beads(scratch, points, line->count + closed, slicing_tolerance(slicer->settings) * width);
    Element element = {
        .points = COPY(arena, BeadPoint, points, count), .count = count, .layer = layer, .closed = closed};
    element.is_hole = line->closed && reversed == (isoline_winding(&slicer->levels, line) > 0);
    if (slicer->field->part) element.part = slicer->field->part[line->points[0].edge / 3];
    element_measure(arena, &element);
    return element;
}

static void slice_layer(const Task *worker, Arena *scratch, int layer, void *data) {
    const Slicer *slicer = data;
    Isolines lines = levels_trace(&slicer->levels, layer, scratch);
    Element *elements = NEW(worker->arena, Element, lines.count);
    for (int i = 0; i < lines.count; i++)
        elements[i] = make_element(slicer, &lines.at[i], layer, worker->arena, scratch);
    slicer->layers[layer] = (Layer){elements, lines.count};
}

static oc_status slice(const Task *task, const LayerField *field, const Settings *settings, bool links,
                       Elements *elements) {
    *elements = (Elements){.base_layers = field->shell.base_layers};
    Task scratch = task_scratch(task);
    Slicer slicer = {field, settings, .lean = NEW(scratch.arena, float, field->mesh.triangle_count)};
    task_parallel_ranges(&scratch, field->mesh.triangle_count, measure_lean, &slicer);
    TRY(levels_new(&scratch, &field->mesh, field->layer, &slicer.levels));
    int layer_count = slicer.levels.level_count;
    if (field->heights.top) slicer.levels.heights = layer_middles(scratch.arena, &field->heights, layer_count);
    slicer.layers = NEW(scratch.arena, Layer, layer_count);
    task_parallel(task, layer_count, slice_layer, &slicer);

    int *first_element = NEW(scratch.arena, int, layer_count);
    for (int layer = 0; layer < layer_count; layer++) {
        first_element[layer] = elements->list.count;
        for (int i = 0; i < slicer.layers[layer].count; i++)
            PUSH(task->arena, elements->list, slicer.layers[layer].at[i]);
        if (elements->list.count > MAX_ELEMENTS)
            return FAIL(task, OC_ERROR_LIMIT,
                        "the layers fall into more than %d pieces; smooth or repair the model, or raise layer_height",
                        MAX_ELEMENTS);
    }
    if (links) link_elements(task, &slicer.levels, first_element, elements);
    arena_free(scratch.arena);
    return OC_OK;
}

oc_status slice_lines(const Task *task, const LayerField *field, const Settings *settings, Elements *elements) {
    return slice(task, field, settings, false, elements);
}

oc_status slice_elements(const Task *task, const LayerField *field, const Settings *settings, Elements *elements) {
    TRY(slice(task, field, settings, true, elements));
    drop_crumbs(task, settings, elements);
    return OC_OK;
}
