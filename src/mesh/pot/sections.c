// A pot's cross-sections. Each named one starts at the front, so that lobes and waves lie evenly about it.
#include "mesh/pot/pot.h"

#include <strings.h>

enum { CURVE_POINTS = 192 };

static const double WORKING_SIZE = 100; // to which a drawing is scaled, far above the grid of polygon operations

typedef struct {
    const char *name;
    int corners;
    double first;        // share of a side by which the first corner lies past the front
    double inner, depth; // the radius of every second corner, and the size along Y
} RegularSection;

static const RegularSection REGULAR[] = {
    {"circle", CURVE_POINTS, 0, 1, 1}, {"oval", CURVE_POINTS, 0, 1, 0.65},
    {"triangle", 3, 0, 1, 1},          {"square", 4, 0.5, 1, 1},
    {"pentagon", 5, 0, 1, 1},          {"hexagon", 6, 0.5, 1, 1},
    {"octagon", 8, 0.5, 1, 1},         {"star", 10, 0, 0.6, 1},
};

// Two half circles on the back sides of a square that stands on its corner.
static Polygon heart(Arena *arena) {
    enum { ARC_STEPS = CURVE_POINTS / 4 };
    Points points = {0};
    PUSH(arena, points, (Vec3){0, -1.2, 0});
    for (int side = 0; side < 2; side++)
        for (int step = side; step <= ARC_STEPS; step++) {
            double angle = PI * ((side ? 0.25 : -0.25) + (double)step / ARC_STEPS);
            PUSH(arena, points, (Vec3){0.5 - side + sqrt(0.5) * cos(angle), 0.3 + sqrt(0.5) * sin(angle), 0});
        }
    return (Polygon){points.at, points.count};
}

Polygon named_section(Arena *arena, const char *name) {
    if (strcasecmp(name, "heart") == 0) return heart(arena);
    for (const RegularSection *shape = REGULAR; shape < REGULAR + COUNT_OF(REGULAR); shape++) {
        if (strcasecmp(name, shape->name) != 0) continue;
        Polygon section = {NEW(arena, Vec3, shape->corners), shape->corners};
        for (int i = 0; i < section.count; i++) {
            double angle = 2 * PI * (i + shape->first) / section.count, radius = i % 2 ? shape->inner : 1;
            section.points[i] = (Vec3){radius * sin(angle), -radius * shape->depth * cos(angle), 0};
        }
        return section;
    }
    return (Polygon){0};
}

static Vec3 centroid(const Polygon *polygon) {
    Vec3 moment = {0};
    for (int i = 0; i < polygon->count; i++) {
        Vec3 a = polygon->points[i], b = polygon->points[(i + 1) % polygon->count];
        moment = vec_add(moment, vec_scale(vec_add(a, b), vec_cross(a, b).z));
    }
    return vec_scale(moment, 1 / (6 * polygon_area(polygon)));
}

Polygon drawn_section(Arena *arena, Polygon outline) {
    Box box = polygon_box(&outline);
    double span = max(box_size(box).x, box_size(box).y);
    if (outline.count < 3 || span < 1e-9) return (Polygon){0};
    for (int i = 0; i < outline.count; i++)
        outline.points[i] = vec_scale(vec_sub(outline.points[i], box.lo), WORKING_SIZE / span);
    Polygons areas = polygons_union(arena, &(Polygons){&outline, 1, 0}, NULL);
    Polygon largest = {0};
    for (int i = 0; i < areas.count; i++)
        if (polygon_area(&areas.at[i]) > polygon_area(&largest)) largest = areas.at[i];
    if (!largest.count) return largest;
    Vec3 centre = centroid(&largest);
    for (int i = 0; i < largest.count; i++) largest.points[i] = vec_sub(largest.points[i], centre);
    return largest;
}
