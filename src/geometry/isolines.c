// Follows each isoline from triangle to triangle across shared edges, so that no coordinates are compared.
#include "geometry/isolines.h"

#include "base/limits.h"

#include <string.h>

enum { UNTRACED = -1 };

static int triangle_highest_band(const Levels *levels, int triangle) {
    const int *v = levels->mesh->corners + 3 * triangle;
    return max_int(levels->band[v[0]], max_int(levels->band[v[1]], levels->band[v[2]]));
}

oc_status levels_find_bands(const Task *task, const Mesh *mesh, const double *values, Levels *levels) {
    *levels = (Levels){.mesh = mesh, .values = values};
    levels->band = NEW(task->arena, int, levels->mesh->vertex_count);
    for (int v = 0; v < levels->mesh->vertex_count; v++) {
        double band = ceil(levels->values[v] - 0.5);
        if (!(band <= MAX_LAYERS))
            return FAIL(task, OC_ERROR_LIMIT,
                        "the print needs more than %d layers; raise layer_height or lower the scale", MAX_LAYERS);
        levels->band[v] = (int)max(band, 0);
        levels->level_count = max_int(levels->level_count, levels->band[v]);
    }
    return OC_OK;
}

oc_status levels_new(const Task *task, const Mesh *mesh, const double *values, Levels *levels) {
    TRY(levels_find_bands(task, mesh, values, levels));
    int *first = levels->first = NEW(task->arena, int, levels->level_count + 1);
    levels->first_slot = NEW(task->arena, int, mesh->triangle_count + 1);
    int total = 0;
    for (int t = 0; t < mesh->triangle_count; t++) {
        int lowest = triangle_lowest_band(levels, t), highest = triangle_highest_band(levels, t);
        first[lowest]++;
        first[highest]--;
        levels->first_slot[t + 1] = total += highest - lowest;
        if (total > MAX_CROSSINGS)
            return FAIL(task, OC_ERROR_LIMIT,
                        "layers cross triangles more than %d times; raise layer_height or simplify the model",
                        MAX_CROSSINGS);
    }
    for (int level = 0, crossed = 0, end = 0; level <= levels->level_count; level++) {
        crossed += first[level];
        first[level] = end += crossed;
    }
    levels->triangles = NEW(task->arena, int, total);
    for (int t = mesh->triangle_count - 1; t >= 0; t--) {
        int lowest = triangle_lowest_band(levels, t), count = levels->first_slot[t + 1] - levels->first_slot[t];
        for (int level = lowest; level < lowest + count; level++) levels->triangles[--first[level]] = t;
    }
    levels->line = memset(NEW(task->arena, int, total), UNTRACED, (size_t)total * sizeof(int));
    return OC_OK;
}

static int *line_through(const Levels *levels, int triangle, int level) {
    return &levels->line[levels->first_slot[triangle] + level - triangle_lowest_band(levels, triangle)];
}

static bool is_crossed(const Levels *levels, int edge, int level) {
    const int *corners = levels->mesh->corners;
    return (levels->band[corners[edge]] > level) != (levels->band[corners[next_corner(edge)]] > level);
}

static int next_crossed_edge(const Levels *levels, int edge, int level) {
    int next = next_corner(edge);
    return is_crossed(levels, next, level) ? next : next_corner(next);
}

static Crossing cross(const Levels *levels, int edge, int level) {
    const Mesh *mesh = levels->mesh;
    int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)];
    double along = (level + 0.5 - levels->values[a]) / (levels->values[b] - levels->values[a]);
    double from = mesh->vertices[a].z, to = mesh->vertices[b].z;
    if (levels->heights) along = clamp((levels->heights[level] - from) / (to - from), 0, 1);
    return (Crossing){vec_mix(mesh->vertices[a], mesh->vertices[b], along), edge, along};
}

// Leaves a triangle by `edge`, and goes on to a rim or back to the start. Returns whether it came back.
static bool follow(const Levels *levels, int level, int edge, int number, Isoline *line) {
    for (;;) {
        line->points[line->count++] = cross(levels, edge, level);
        int entry = levels->mesh->across[edge];
        if (entry < 0) return false;
        int *mark = line_through(levels, entry / 3, level);
        if (*mark != UNTRACED) return true;
        *mark = number;
        edge = next_crossed_edge(levels, entry, level);
    }
}

Isolines levels_trace(const Levels *levels, int level, Arena *arena) {
    int begin = levels->first[level], end = levels->first[level + 1];
    LIST(Crossing) room = {0}; // a list, since it need not be zeroed
    RESERVE(arena, room, 2L * (end - begin));
    Isolines lines = {0};
    for (int i = begin; i < end; i++) {
        int triangle = levels->triangles[i], *mark = line_through(levels, triangle, level);
        if (*mark != UNTRACED) continue;
        *mark = lines.count;
        int edge = next_crossed_edge(levels, 3 * triangle, level);
        Isoline line = {room.at + room.count, 0, false};
        line.closed = follow(levels, level, edge, lines.count, &line);
        if (!line.closed) {
            for (int a = 0, b = line.count - 1; a < b; a++, b--) {
                Crossing swapped = line.points[a];
                line.points[a] = line.points[b];
                line.points[b] = swapped;
            }
            follow(levels, level, next_crossed_edge(levels, edge, level), lines.count, &line);
        }
        room.count += line.count;
        PUSH(arena, lines, line);
    }
    return lines;
}
