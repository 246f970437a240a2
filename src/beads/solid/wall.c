// Prints a drawn wall: each region of each layer is filled.
#include "beads/solid/outlines.h"
#include "beads/solid/specks.h"
#include "shell/sections.h"

enum {
    LAYERS_PER_STEP = 32, // among which a region that repeats is filled only once
    COVER_LAYERS = 3,     // that stay solid under a top face and over an underside, where there is infill
};

static const double SLOPE_WIDTHS = 2; // that a wall may step aside within those layers and not count as such a face

static double middle_of(const StackLayer *layer) {
    return layer->contours->points->tip.z - layer->contours->points->thickness / 2;
}

// Returns the first layer that is sliced above a height.
static int layer_above(const Stack *stack, double z) {
    int layer = 0;
    while (layer < stack->count && (!stack->layers[layer].contours || middle_of(&stack->layers[layer]) <= z)) layer++;
    return layer;
}

// A floor may be so thin that the first layer is sliced above it.
static void keep_thin_floor(const Task *task, Stack *stack) {
    if (stack->part->floor <= 0 || layer_above(stack, stack->part->floor) > 0) return;
    double tolerance = stack->settings->tolerance * stack->settings->bead_width;
    Polygons floor = material_at(task, &stack->part->solid, stack->part->floor / 2, tolerance);
    stack->layers->material = polygons_union(task->arena, &stack->layers->material, &floor);
}

static void carry_floor_down(Arena *arena, Stack *stack) {
    for (int layer = min_int(layer_above(stack, stack->part->raised), stack->count - 1) - 1; layer >= 0; layer--) {
        Polygons above = polygons_intersection(arena, &stack->layers[layer + 1].material, &stack->part->foot);
        stack->layers[layer].material = polygons_union(arena, &stack->layers[layer].material, &above);
    }
}

// The hollow above the floor goes on down to the base, which keeps the floor's holes.
static void replace_floor(Arena *arena, Stack *stack) {
    int above = min_int(layer_above(stack, stack->part->floor), stack->count - 1);
    const Polygons *ring = &stack->layers[above].material;
    Polygons within = without_holes(arena, ring), hollow = polygons_difference(arena, &within, ring), drains = {0};
    within = without_holes(arena, &stack->layers->material);
    if (above > 0) drains = polygons_difference(arena, &within, &stack->layers->material);
    for (int layer = 0; layer < min_int(max_int(above, stack->part->base_layers), stack->count); layer++) {
        Polygons *material = &stack->layers[layer].material;
        within = without_holes(arena, material);
        *material = layer < stack->part->base_layers ? polygons_difference(arena, &within, &drains)
                                                     : polygons_difference(arena, material, &hollow);
    }
}

static bool is_covered_by(Arena *arena, const Stack *stack, int layer, int other) {
    if (other < 0 || other >= stack->count) return false;
    double width = stack->settings->bead_width;
    Polygons cover = polygons_offset(arena, &stack->layers[other].material, SLOPE_WIDTHS * width, 0);
    Polygons bare = polygons_difference(arena, &stack->layers[layer].material, &cover);
    return polygons_area(&bare) < square(width);
}

static RegionStyle wall_style(Arena *scratch, const Stack *stack, int layer) {
    RegionStyle style = stack_style(stack, layer);
    const Settings *settings = stack->settings;
    if (settings->modelled_floor ? middle_of(&stack->layers[layer]) < stack->part->floor
                                 : layer < stack->part->base_layers) {
        style.inner_role = OC_ROLE_BASE;
        style.variant = layer;
    }
    if (settings->infill && is_covered_by(scratch, stack, layer, layer - COVER_LAYERS) &&
        is_covered_by(scratch, stack, layer, layer + COVER_LAYERS))
        style.infill = (InfillPattern)settings->infill;
    return style;
}

static bool fills_alike(const RegionStyle *a, const RegionStyle *b) {
    return a->inner_role == b->inner_role && a->variant == b->variant && a->infill == b->infill;
}

static void fill_layers(const Task *worker, Arena *scratch, int step, void *data) {
    const Stack *stack = data;
    const Settings *settings = stack->settings;
    // A wall that is drawn thinner than wall_beads asks for is thickened on both sides.
    double growth = settings->wall_beads > 1 ? (wall_thickness(settings) - stack->part->thickness) / 2 : 0;
    const StackLayer *filled = NULL;
    RegionStyle filled_style = {0};
    for (int k = step * LAYERS_PER_STEP; k < min_int((step + 1) * LAYERS_PER_STEP, stack->count); k++) {
        StackLayer *layer = &stack->layers[k];
        if (!layer->contours) continue;
        RegionStyle style = wall_style(scratch, stack, k);
        if (filled && fills_alike(&style, &filled_style) &&
            regions_match(&filled->material, &layer->material, style.tolerance / 4)) {
            layer->lines = region_lines_at(worker->arena, &filled->lines, &style);
            continue;
        }
        Task work = {arena_child(scratch), 1, worker->journal};
        Polygons area = growth > 0 ? polygons_offset(work.arena, &layer->material, growth, 0) : layer->material;
        RegionLines lines = {0};
        fill_area(&work, &area, &style, &lines);
        layer->lines = region_lines_at(worker->arena, &lines, &style);
        arena_free(work.arena);
        filled = layer;
        filled_style = style;
    }
}

void print_wall(const Task *task, Stack *stack) {
    if (stack->count == 0) return;
    keep_thin_floor(task, stack);
    if (stack->part->raised > 0) carry_floor_down(task->arena, stack);
    if (!stack->settings->modelled_floor) replace_floor(task->arena, stack);
    spread_foot(task->arena, stack, max_int(1, stack->settings->base_layers));
    grow_bearing_specks(task->arena, stack);
    task_parallel(task, (stack->count + LAYERS_PER_STEP - 1) / LAYERS_PER_STEP, fill_layers, stack);
}
