// Measures polygons, and hands the rest to Clipper.
#include "geometry/polygon.h"

#include "geometry/clipper.h"

#include <stdlib.h>

// Fine enough for G-code's microns, and coarse enough for Clipper's fast arithmetic up to 100 m.
static const double UNITS_PER_MM = 1e4, FARTHEST_MM = 1e5;

double polygon_area(const Polygon *polygon) {
    const Vec3 *p = polygon->points;
    double area = 0;
    for (int i = 2; i < polygon->count; i++) area += vec_cross(vec_sub(p[i - 1], p[0]), vec_sub(p[i], p[0])).z;
    return area / 2;
}

double polygon_length(const Polygon *polygon) {
    double length = 0;
    for (int i = 0, before = polygon->count - 1; i < polygon->count; before = i++)
        length += flat_distance(polygon->points[before], polygon->points[i]);
    return length;
}

Box polygon_box(const Polygon *polygon) {
    Box box = box_empty();
    for (int i = 0; i < polygon->count; i++) box = box_add(box, polygon->points[i]);
    return box;
}

bool polygon_contains(const Polygon *polygon, Vec3 p) {
    bool inside = false;
    for (int i = 0, before = polygon->count - 1; i < polygon->count; before = i++) {
        Vec3 a = polygon->points[before], b = polygon->points[i];
        if ((a.y > p.y) != (b.y > p.y) && p.x < mix(a.x, b.x, (p.y - a.y) / (b.y - a.y))) inside = !inside;
    }
    return inside;
}

double polygons_area(const Polygons *polygons) {
    double area = 0;
    for (int i = 0; i < polygons->count; i++) area += polygon_area(&polygons->at[i]);
    return area;
}

bool polygons_contain(const Polygons *polygons, Vec3 p) {
    bool inside = false;
    for (int i = 0; i < polygons->count; i++) inside ^= polygon_contains(&polygons->at[i], p);
    return inside;
}

static int64_t in_units(double mm) { return llround(clamp(mm, -FARTHEST_MM, FARTHEST_MM) * UNITS_PER_MM); }

static ClipShape shape_of(Arena *arena, const Polygons *polygons) {
    if (!polygons) return (ClipShape){0};
    size_t points = 0;
    for (int i = 0; i < polygons->count; i++) points += (size_t)polygons->at[i].count;
    ClipShape shape = {NEW(arena, int64_t, 2 * points), NEW(arena, int, polygons->count), polygons->count};
    int64_t *xy = shape.xy;
    for (int i = 0; i < polygons->count; i++) {
        const Polygon *polygon = &polygons->at[i];
        shape.counts[i] = polygon->count;
        for (int k = 0; k < polygon->count; k++, xy += 2)
            xy[0] = in_units(polygon->points[k].x), xy[1] = in_units(polygon->points[k].y);
    }
    return shape;
}

static void copy_shape(Arena *arena, const ClipShape *shape, Polygons *polygons) {
    const int64_t *xy = shape->xy;
    for (int i = 0; i < shape->polygon_count; i++) {
        Polygon polygon = {NEW(arena, Vec3, shape->counts[i]), shape->counts[i]};
        for (int k = 0; k < polygon.count; k++, xy += 2)
            polygon.points[k] = (Vec3){(double)xy[0] / UNITS_PER_MM, (double)xy[1] / UNITS_PER_MM, 0};
        PUSH(arena, *polygons, polygon);
    }
}

// Returns false when memory is short, so that the caller can free the shape before it jumps.
static bool try_to_copy(Arena *arena, const ClipShape *shape, Polygons *polygons) {
    jmp_buf escape;
    jmp_buf *before = arena_set_escape(arena, &escape);
    if (setjmp(escape)) {
        arena_set_escape(arena, before);
        return false;
    }
    copy_shape(arena, shape, polygons);
    arena_set_escape(arena, before);
    return true;
}

static Polygons clip(Arena *arena, ClipRequest request, const Polygons *a, const Polygons *b) {
    Arena *scratch = arena_child(arena);
    request.a = shape_of(scratch, a);
    request.b = shape_of(scratch, b);
    ClipShape shape;
    Polygons polygons = {0};
    bool done = clip_run(&request, &shape) && try_to_copy(arena, &shape, &polygons);
    free(shape.xy);
    free(shape.counts);
    arena_free(scratch);
    if (!done) arena_escape(arena, OC_ERROR_MEMORY);
    return polygons;
}

Polygons polygons_union(Arena *arena, const Polygons *a, const Polygons *b) {
    return clip(arena, (ClipRequest){.operation = CLIP_UNION}, a, b);
}

Polygons polygons_difference(Arena *arena, const Polygons *a, const Polygons *b) {
    return clip(arena, (ClipRequest){.operation = CLIP_DIFFERENCE}, a, b);
}

Polygons polygons_intersection(Arena *arena, const Polygons *a, const Polygons *b) {
    return clip(arena, (ClipRequest){.operation = CLIP_INTERSECTION}, a, b);
}

Polygons polygons_offset(Arena *arena, const Polygons *polygons, double mm, double tolerance) {
    ClipRequest request = {CLIP_OFFSET, .offset = mm * UNITS_PER_MM, .tolerance = tolerance * UNITS_PER_MM};
    return clip(arena, request, polygons, NULL);
}

Regions polygons_regions(Arena *arena, const Polygons *polygons) {
    Polygons sorted = clip(arena, (ClipRequest){.operation = CLIP_REGIONS}, polygons, NULL);
    Regions regions = {0};
    for (int i = 0; i < sorted.count; i++) {
        if (regions.count == 0 || polygon_area(&sorted.at[i]) > 0)
            PUSH(arena, regions, (Polygons){&sorted.at[i], 0, 0});
        regions.at[regions.count - 1].count++;
    }
    return regions;
}

// Douglas and Peucker's method. It starts from the hindmost point, which is a true corner.
static Polygon simplified(Arena *arena, const Polygon *polygon, double tolerance) {
    int count = polygon->count, start = 0, kept = 0;
    for (int i = 1; i < count; i++) {
        Vec3 p = polygon->points[i], best = polygon->points[start];
        if (p.y > best.y || (p.y == best.y && p.x > best.x)) start = i;
    }
    Vec3 *points = NEW(arena, Vec3, count + 1);
    for (int i = 0; i <= count; i++) points[i] = polygon->points[start + i < count ? start + i : start + i - count];
    IntList ends = {0}; // of the spans still to do, the nearest last
    PUSH(arena, ends, count);
    for (int first = 0; ends.count > 0;) {
        int end = ends.at[ends.count - 1], worst = -1;
        double farthest = square(tolerance);
        for (int i = first + 1; i < end; i++) {
            Vec3 foot =
                vec_mix(points[first], points[end], flat_nearest_on_segment(points[i], points[first], points[end]));
            if (flat_distance_squared(points[i], foot) > farthest)
                farthest = flat_distance_squared(points[i], foot), worst = i;
        }
        if (worst >= 0) {
            PUSH(arena, ends, worst);
            continue;
        }
        points[kept++] = points[first];
        first = end;
        ends.count--;
    }
    return (Polygon){points, kept};
}

Polygons polygons_simplified(Arena *arena, const Polygons *polygons, double tolerance) {
    Polygons result = {0};
    for (int i = 0; i < polygons->count; i++) {
        if (polygons->at[i].count < 3) continue;
        Polygon polygon = simplified(arena, &polygons->at[i], tolerance);
        if (polygon.count >= 3) PUSH(arena, result, polygon);
    }
    return result;
}
