// The steps that walls and bodies share.
#include "beads/solid/stack.h"

#include "beads/solid/outlines.h"
#include "beads/solid/scraps.h"
#include "layers/crumbs.h"

static const double LINK_WIDTHS = 3; // the farthest that a line which touches none below is linked

RegionStyle stack_style(const Stack *stack, int layer) {
    RegionStyle style = region_style(stack->settings);
    const BeadPoint *point = stack->layers[layer].contours->points;
    style.z = point->tip.z;
    style.thickness = point->thickness;
    style.layer = layer;
    style.infill_box = stack->part->box;
    return style;
}

void fill_area(const Task *task, const Polygons *area, const RegionStyle *style, RegionLines *lines) {
    Regions regions = polygons_regions(task->arena, area);
    for (int i = 0; i < regions.count; i++) {
        RegionLines own = region_fill(task, &regions.at[i], style);
        for (int k = 0; k < own.count; k++) {
            own.at[k].as_drawn = true;
            PUSH(task->arena, *lines, own.at[k]);
        }
    }
}

void spread_foot(Arena *arena, Stack *stack, int layers) {
    const Settings *settings = stack->settings;
    for (int layer = min_int(layers, stack->count - 1) - 1; layer >= 0 && settings->hold_leaning; layer--)
        stack->layers[layer].material =
            spread_under(arena, &stack->layers[layer].material, &stack->layers[layer + 1].material, settings);
}

static void join_contours(const Task *worker, Arena *scratch, int index, void *data) {
    StackLayer *layer = &((Stack *)data)->layers[index];
    Polygons lines = {0};
    for (int i = 0; i < layer->contour_count; i++)
        if (layer->contours[i].closed) PUSH(scratch, lines, contour_polygon(scratch, &layer->contours[i]));
    layer->material = polygons_union(worker->arena, &lines, NULL);
    int outlines = 0;
    for (int i = 0; i < layer->material.count; i++) outlines += polygon_area(&layer->material.at[i]) > 0;
    const Stack *stack = data;
    if (outlines < 2 || stack->part->reading != READ_AS_WALL) return; // the slits of a body are its ribs
    lines = without_splinters(scratch, &layer->material, stack->settings->bead_width);
    layer->material = polygons_union(worker->arena, &lines, NULL);
}

typedef struct {
    const Stack *stack;
    Elements *elements;
    IntList *lowers; // for each element
} Stacker;

static void keep_line(const Task *worker, Arena *scratch, int e, void *data) {
    (void)scratch;
    const Stacker *stacker = data;
    const Settings *settings = stacker->stack->settings;
    Element *line = &stacker->elements->list.at[e];
    const StackLayer *layer = &stacker->stack->layers[line->layer];
    line->points = COPY(worker->arena, BeadPoint, line->points, line->count);
    element_measure(worker->arena, line);
    follow_contours(worker->arena, line, layer->contours, layer->contour_count,
                    settings->tolerance * settings->bead_width);
}

static void find_lowers(const Task *worker, Arena *scratch, int e, void *data) {
    (void)scratch;
    const Stacker *stacker = data;
    const Elements *elements = stacker->elements;
    const Element *upper = &elements->list.at[e];
    int end = elements_first_of_layer(elements, upper->layer), nearest = -1;
    double reach = LINK_WIDTHS * stacker->stack->settings->bead_width;
    for (int k = elements_first_of_layer(elements, upper->layer - 1); k < end; k++) {
        const Element *lower = &elements->list.at[k];
        double touching = lower->half_width + upper->half_width;
        double gap = elements_approach(lower, upper, max(reach, touching), touching).distance;
        if (gap <= touching) PUSH(worker->arena, stacker->lowers[e], k);
        if (gap < reach) reach = gap, nearest = k;
    }
    if (!stacker->lowers[e].count && nearest >= 0) PUSH(worker->arena, stacker->lowers[e], nearest);
}

static void gather_lines(const Task *task, const Task *scratch, const Stack *stack, Elements *elements) {
    for (const StackLayer *layer = stack->layers; layer < stack->layers + stack->count; layer++)
        for (int i = 0; i < layer->lines.count; i++) PUSH(task->arena, elements->list, layer->lines.at[i]);
    Stacker stacker = {stack, elements, NEW(scratch->arena, IntList, elements->list.count)};
    task_parallel(task, elements->list.count, keep_line, &stacker);
    task_parallel(scratch, elements->list.count, find_lowers, &stacker);
    for (int e = 0; e < elements->list.count; e++)
        for (int i = 0; i < stacker.lowers[e].count; i++)
            PUSH(task->arena, elements->links, (SurfaceLink){stacker.lowers[e].at[i], e});
    elements_tidy_links(elements);
}

oc_status print_solid(const Task *task, const LayerField *field, const ShellPart *part, const Settings *settings,
                      Elements *elements) {
    *elements = (Elements){0};
    Task scratch = task_scratch(task);
    Elements contours;
    TRY(slice_lines(&scratch, field, settings, &contours));
    Stack stack = {part, settings,
                   .count = contours.list.count ? contours.list.at[contours.list.count - 1].layer + 1 : 0};
    stack.layers = NEW(scratch.arena, StackLayer, stack.count);
    for (const Element *contour = contours.list.at; contour < LIST_END(contours.list); contour++)
        if (stack.layers[contour->layer].contour_count++ == 0) stack.layers[contour->layer].contours = contour;
    task_parallel(&scratch, stack.count, join_contours, &stack);
    if (part->reading == READ_AS_WALL)
        print_wall(&scratch, &stack);
    else
        print_body(&scratch, &stack);
    gather_lines(task, &scratch, &stack, elements);
    arena_free(scratch.arena);
    drop_crumbs(task, settings, elements);
    if (!settings->supports) drop_hanging_tips(task, settings, elements);
    if (part->reading == READ_AS_WALL) drop_teeth(task, part, settings, elements);
    return OC_OK;
}
