// Specks may stand on each other, so one pass up finds those that stand, and one pass down those that also carry.
#include "beads/solid/specks.h"

static const double SPARE = 1.2; // of the smallest dot's area, for what simplifying takes off

static bool overlaps(Arena *arena, const Polygon *speck, const Polygons *area) {
    return polygons_intersection(arena, &(Polygons){(Polygon *)speck, 1, 0}, area).count > 0;
}

// Solves Steiner's formula for the offset.
static Polygons grown_to(Arena *arena, const Polygon *speck, double area, double tolerance) {
    double length = polygon_length(speck);
    double by = (sqrt(square(length) + 4 * PI * (area - polygon_area(speck))) - length) / (2 * PI);
    return polygons_offset(arena, &(Polygons){(Polygon *)speck, 1, 0}, by, tolerance);
}

// Returns a layer's material, and a tiny triangle for each contour that is too small to enclose any.
static Polygons material_and_points(Arena *arena, const StackLayer *layer, double size) {
    Polygons all = {layer->material.at, layer->material.count, 0};
    for (int i = 0; i < layer->contour_count; i++) {
        const Element *contour = &layer->contours[i];
        if (!contour->closed || contour->count > 3) continue;
        Vec3 p = contour->points->tip, corners[] = {p, {p.x + size, p.y, 0}, {p.x, p.y + size, 0}};
        PUSH(arena, all, (Polygon){COPY(arena, Vec3, corners, 3), 3});
    }
    return all;
}

void grow_bearing_specks(Arena *arena, Stack *stack) {
    Arena *scratch = arena_child(arena);
    const RegionStyle style = region_style(stack->settings);
    Polygons *printed = NEW(scratch, Polygons, stack->count + 1), *standing = NEW(scratch, Polygons, stack->count);
    for (int layer = 0; layer < stack->count; layer++) {
        const Polygons material = material_and_points(scratch, &stack->layers[layer], style.width / 100);
        for (const Polygon *polygon = material.at; polygon < LIST_END(material); polygon++) {
            double area = polygon_area(polygon);
            if (area <= 0 || area >= smallest_dot(&style))
                PUSH(scratch, printed[layer], *polygon);
            else if (layer == 0 || overlaps(scratch, polygon, &standing[layer - 1]) ||
                     overlaps(scratch, polygon, &printed[layer - 1]))
                PUSH(scratch, standing[layer], *polygon);
        }
    }
    for (int layer = stack->count - 1; layer >= 0; layer--) {
        Polygons dots = {0};
        for (const Polygon *speck = standing[layer].at; speck < LIST_END(standing[layer]); speck++) {
            if (!overlaps(scratch, speck, &printed[layer + 1])) continue;
            Polygons dot = grown_to(scratch, speck, SPARE * smallest_dot(&style), style.tolerance / 2);
            for (int i = 0; i < dot.count; i++) PUSH(scratch, dots, dot.at[i]);
        }
        if (!dots.count) continue;
        stack->layers[layer].material = polygons_union(arena, &stack->layers[layer].material, &dots);
        printed[layer] = polygons_union(scratch, &printed[layer], &dots);
    }
    arena_free(scratch);
}
