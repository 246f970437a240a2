// Prints a body whose parts overlap, or that has a hollow: the outline of each region gets a bead. Where the next layer
// up or down leaves more of a region bare than a bead covers, as on a ledge, that band is filled.
#include "beads/solid/outlines.h"
#include "beads/solid/stack.h"

// In bead widths.
static const double GAP_WIDTHS = 1.1;    // layers further apart than this leave a gap
static const double MIN_GAP_AREA = 2;    // squared; a smaller one is covered by the beads around it
static const double MOUTH_MARGIN = 0.25; // a bead this far within a mouth's outline would cross the mouth

static void keep_outlines(const Task *worker, Arena *scratch, int index, void *data) {
    (void)scratch;
    const Stack *stack = data;
    Polygons *material = &stack->layers[index].material;
    Polygons drawn = *material;
    *material = without_holes(worker->arena, &drawn);
    if (material->count < drawn.count)
        stack->layers[index].hollow = polygons_difference(worker->arena, material, &drawn);
    double inset = skin_inset(stack->settings);
    if (inset > 0) *material = polygons_offset(worker->arena, material, -inset, 0);
}

// Returns the mouths that the space from one height to another meets.
static Polygons mouths_between(Arena *arena, const Stack *stack, double lo, double hi) {
    Polygons open = {0};
    const Mouths *mouths = &stack->part->mouths;
    for (int i = 0; i < mouths->count && !stack->settings->close_lid; i++)
        for (int k = 0; k < mouths->at[i].outline.count && mouths->at[i].bottom <= hi && mouths->at[i].top >= lo; k++)
            PUSH(arena, open, mouths->at[i].outline.at[k]);
    return open;
}

// Returns what the layers above and below both cover, or what is drawn open.
static Polygons hidden_area(Arena *arena, const Stack *stack, const RegionStyle *style) {
    int layer = style->layer;
    Polygons above =
        mouths_between(arena, stack, style->z - style->thickness, style->z + stack->settings->layer_height);
    if (layer + 1 < stack->count) above = polygons_union(arena, &above, &stack->layers[layer + 1].material);
    Polygons hidden = polygons_intersection(arena, &above, &stack->layers[max_int(layer - 1, 0)].material);
    return polygons_union(arena, &hidden, &stack->layers[layer].hollow);
}

// Adds the stretches of a contour that lie outside `open`.
static void add_outside(Arena *arena, const Element *contour, const Polygons *open, double width, RegionLines *lines) {
    int steps = 2 + (int)(4 * contour->length / width), start = 0;
    double step = contour->length / steps;
    while (start < steps && !polygons_contain(open, element_at(contour, start * step).tip)) start++;
    if (start == steps) {
        PUSH(arena, *lines, *contour);
        return;
    }
    BeadPoints run = {0};
    for (int i = start + 1; i <= start + steps; i++) {
        BeadPoint point = element_at(contour, i * step);
        if (i < start + steps && !polygons_contain(open, point.tip)) {
            PUSH(arena, run, point);
            continue;
        }
        Element segment = {run.at, simplify_beads(arena, run.at, run.count, width / 100), .layer = contour->layer};
        run = (BeadPoints){0};
        if (segment.count < 2) continue;
        element_measure(arena, &segment);
        PUSH(arena, *lines, segment);
    }
}

static void add_skin(const Task *task, const Stack *stack, const Polygon *outline, RegionStyle style,
                     RegionLines *lines) {
    double middle = style.z - style.thickness / 2;
    Polygons open = mouths_between(task->arena, stack, middle, middle);
    if (open.count)
        open = polygons_offset(task->arena, &open, -MOUTH_MARGIN * style.width - skin_inset(stack->settings), 0);
    else
        style.infill = (InfillPattern)stack->settings->infill;
    RegionLines skin = region_skin(task, outline, &style);
    for (int i = 0; i < skin.count; i++) {
        if (open.count && skin.at[i].closed)
            add_outside(task->arena, &skin.at[i], &open, style.width, lines);
        else
            PUSH(task->arena, *lines, skin.at[i]);
    }
}

static void print_outlines(const Task *task, const Stack *stack, RegionStyle style, RegionLines *lines) {
    Arena *arena = task->arena;
    const Polygons *outlines = &stack->layers[style.layer].material;
    double half = wall_thickness(stack->settings) / 2;
    Polygons hidden = hidden_area(arena, stack, &style);
    Polygons covered = polygons_offset(arena, &hidden, GAP_WIDTHS * style.width, 0);
    for (int i = 0; i < outlines->count; i++) {
        Polygons own = {&outlines->at[i], 1, 0}, bare = polygons_difference(arena, &own, &covered);
        if (!stack->settings->fill_slopes || polygons_area(&bare) < MIN_GAP_AREA * square(style.width)) {
            add_skin(task, stack, own.at, style, lines);
            continue;
        }
        Polygons outer = polygons_offset(arena, &own, half, 0), inner = polygons_intersection(arena, &own, &hidden);
        inner = polygons_offset(arena, &inner, -half, 0);
        Polygons band = polygons_difference(arena, &outer, &inner);
        fill_area(task, &band, &style, lines);
    }
}

static void print_layer(const Task *worker, Arena *scratch, int index, void *data) {
    const Stack *stack = data;
    StackLayer *layer = &stack->layers[index];
    if (!layer->contours) return;
    Task work = {scratch, 1, worker->journal};
    RegionStyle style = stack_style(stack, index);
    RegionLines lines = {0};
    if (index < stack->part->base_layers) {
        double half = wall_thickness(stack->settings) / 2;
        Polygons base = polygons_offset(scratch, &layer->material, half, 0);
        Polygons holes = polygons_offset(scratch, &stack->part->drains, skin_inset(stack->settings) - half, 0);
        base = polygons_difference(scratch, &base, &holes);
        style.inner_role = OC_ROLE_BASE;
        style.variant = index;
        fill_area(&work, &base, &style, &lines);
    } else {
        print_outlines(&work, stack, style, &lines);
    }
    layer->lines = region_lines_at(worker->arena, &lines, &style);
}

void print_body(const Task *task, Stack *stack) {
    task_parallel(task, stack->count, keep_outlines, stack);
    spread_foot(task->arena, stack, max_int(1, stack->part->base_layers));
    task_parallel(task, stack->count, print_layer, stack);
}
