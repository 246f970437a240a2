// Traces isolines of the height, and turns each by the winding of its faces.
#include "shell/sections.h"

#include <stdlib.h>

// On a face that is wound outward, a line with the material on its left leaves by the edge that rises.
double isoline_winding(const Levels *levels, const Isoline *line) {
    const int *corners = levels->mesh->corners;
    int rising = 0;
    for (int i = 0; i < line->count; i++) {
        int edge = line->points[i].edge;
        rising += levels->values[corners[edge]] < levels->values[corners[next_corner(edge)]];
    }
    return 2.0 * rising / line->count - 1;
}

// Leaves out each point that lies within `tolerance` of the way from the last one kept to the next.
static Polygon thinned_polygon(Arena *arena, const Isoline *line, bool backward, double tolerance) {
    Polygon polygon = {NEW(arena, Vec3, line->count), 0};
    double strayed = 0;
    for (int i = 0; i < line->count; i++) {
        Vec3 p = line->points[backward ? line->count - 1 - i : i].at;
        if (polygon.count >= 2) {
            Vec3 kept = polygon.points[polygon.count - 2], last = polygon.points[polygon.count - 1];
            strayed += flat_distance(last, vec_mix(kept, p, flat_nearest_on_segment(last, kept, p)));
            if (strayed < tolerance)
                polygon.count--;
            else
                strayed = 0;
        }
        polygon.points[polygon.count++] = p;
    }
    return polygon;
}

CrossSection *cross_sections(const Task *task, const Mesh *solid, double first, double step, int count,
                             double tolerance) {
    CrossSection *sections = NEW(task->arena, CrossSection, count);
    Task trial = task_trial(task);
    double *values = NEW(trial.arena, double, solid->vertex_count);
    for (int v = 0; v < solid->vertex_count; v++) values[v] = (solid->vertices[v].z - first) / step + 0.5;
    Levels levels;
    // A solid that is too large for so few levels is refused when it is sliced into layers.
    bool is_traced = levels_new(&trial, solid, values, &levels) == OC_OK;
    for (int level = 0; level < count; level++) {
        CrossSection *section = &sections[level];
        section->z = first + level * step;
        if (!is_traced || level >= levels.level_count) continue;
        Isolines lines = levels_trace(&levels, level, trial.arena);
        for (const Isoline *line = lines.at; line < LIST_END(lines); line++) {
            if (!line->closed) continue;
            double winding = isoline_winding(&levels, line);
            Polygon polygon = thinned_polygon(task->arena, line, winding < 0, tolerance);
            section->disputed += (1 - fabs(winding)) * polygon_length(&polygon);
            PUSH(task->arena, section->lines, polygon);
        }
    }
    arena_free(trial.arena);
    return sections;
}

Polygons material_at(const Task *task, const Mesh *solid, double z, double tolerance) {
    static const double FAR_MM = 1e6; // so that no second level meets the solid
    return polygons_union(task->arena, &cross_sections(task, solid, z, FAR_MM, 1, tolerance)->lines, NULL);
}

static int compare_points(const void *a, const void *b) {
    const Vec3 *p = a, *q = b;
    return p->x != q->x ? (p->x > q->x) - (p->x < q->x) : (p->y > q->y) - (p->y < q->y);
}

// Andrew's monotone chain.
Polygons convex_outline(Arena *arena, const Polygons *polygons) {
    Points all = {0};
    for (int i = 0; i < polygons->count; i++)
        for (int k = 0; k < polygons->at[i].count; k++) PUSH(arena, all, polygons->at[i].points[k]);
    if (all.count < 3) return (Polygons){0};
    qsort(all.at, (size_t)all.count, sizeof *all.at, compare_points);
    Vec3 *hull = NEW(arena, Vec3, 2 * all.count);
    int count = 0;
    for (int pass = 0; pass < 2; pass++, count--)
        for (int i = 0, first = count; i < all.count; i++) {
            Vec3 p = all.at[pass ? all.count - 1 - i : i];
            while (count >= first + 2 &&
                   vec_cross(vec_sub(hull[count - 1], hull[count - 2]), vec_sub(p, hull[count - 2])).z <= 0)
                count--;
            hull[count++] = p;
        }
    return (Polygons){COPY(arena, Polygon, (&(Polygon){hull, count}), 1), 1, 0};
}

double outline_length(const Polygons *polygons) {
    double length = 0;
    for (int i = 0; i < polygons->count; i++) length += polygon_length(&polygons->at[i]);
    return length;
}
