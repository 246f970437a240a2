// Drawing on a height map.
#include "geometry/height_map.h"

#include "base/heap.h"
#include "base/vectorize.h"
#include "geometry/distance_field.h"

static const double MAX_NODES = 2e6;
enum { LANES = 8 }; // floats in a vector

HeightMap height_map_like(Arena *arena, const HeightMap *other, float z) {
    HeightMap height_map = *other;
    height_map.z = NEW(arena, float, height_map_nodes(other));
    for (int node = 0; node < height_map_nodes(other); node++) height_map.z[node] = z;
    return height_map;
}

HeightMap height_map_new(Arena *arena, Box box, double margin, double cell_mm, float z) {
    double width = box_size(box).x + 2 * margin, depth = box_size(box).y + 2 * margin;
    double cell = max(cell_mm, sqrt(width * depth / MAX_NODES));
    HeightMap lattice = {box.lo.x - margin,       box.lo.y - margin,       cell,
                         (int)(width / cell) + 2, (int)(depth / cell) + 2, NULL};
    return height_map_like(arena, &lattice, z);
}

int height_map_highest_near(const HeightMap *height_map, Vec3 p, double reach) {
    double x = (p.x - height_map->x) / height_map->cell, y = (p.y - height_map->y) / height_map->cell;
    int highest = -1;
    double radius = max(reach / height_map->cell, 0.75);
    int last_row = (int)min(y + radius, height_map->rows - 1);
    for (int row = (int)max(0, ceil(y - radius)); row <= last_row; row++) {
        double half = sqrt(max(0, square(radius) - square(row - y)));
        int last = (int)min(x + half, height_map->columns - 1);
        for (int column = (int)max(0, ceil(x - half)); column <= last; column++)
            if (highest < 0 || height_map->z[row * height_map->columns + column] > height_map->z[highest])
                highest = row * height_map->columns + column;
    }
    return highest;
}

void height_map_lower_along(HeightMap *height_map, Vec3 from, Vec3 to, double drop) {
    Box lattice = {{height_map->x, height_map->y, 0},
                   {height_map->x + (height_map->columns - 1) * height_map->cell,
                    height_map->y + (height_map->rows - 1) * height_map->cell, 0}};
    Box line = box_add((Box){from, from}, to);
    if (box_flat_distance_squared(&lattice, &line) > 0) return;
    int steps = 1 + (int)(flat_distance(from, to) / height_map->cell);
    for (int i = 0; i <= steps; i++) {
        Vec3 p = vec_mix(from, to, (double)i / steps);
        int node = height_map_node(height_map, p);
        if (node >= 0) height_map->z[node] = (float)min(height_map->z[node], p.z - drop);
    }
}

static void lower_run(float *restrict z, const float *restrict rise, float base, int count) {
    for (int i = 0; i < count; i++) z[i] = base + rise[i] < z[i] ? base + rise[i] : z[i];
}

// The rows of `rises` are padded with infinities to whole vectors, so this may run on past the end of a row of `z`.
VECTORIZED static void lower_square(float *restrict z, int columns, const float *restrict rises, int side, int padded,
                                    float base) {
    for (int row = 0; row < side; row++, z += columns)
        for (int first = 0; first < padded; first += LANES, rises += LANES) {
            EACH_LANE
            for (int i = 0; i < LANES; i++) {
                float lower = base + rises[i], own = z[first + i];
                z[first + i] = lower < own ? lower : own;
            }
        }
}

void height_map_lower_around(Arena *scratch, HeightMap *height_map, const HeightMap *sources, double reach,
                             Profile profile, const void *data) {
    int radius = (int)min(reach / height_map->cell, max_int(height_map->columns, height_map->rows)),
        side = 2 * radius + 1, padded = (side + LANES - 1) / LANES * LANES;
    float *rises = NEW(scratch, float, side *padded);
    for (int row = 0; row < side; row++)
        for (int column = 0; column < padded; column++) {
            double distance = height_map->cell * hypot(row - radius, column - radius);
            rises[row * padded + column] =
                distance <= reach && column < side ? (float)profile(distance, data) : INFINITY;
        }
    for (int node = 0; node < height_map_nodes(height_map); node++) {
        if (sources->z[node] == INFINITY) continue;
        int y = node / height_map->columns, x = node % height_map->columns;
        if (x >= radius && x + radius < height_map->columns && y >= radius && y + radius + LANES < height_map->rows) {
            lower_square(height_map->z + node - radius * height_map->columns - radius, height_map->columns, rises, side,
                         padded, sources->z[node]);
            continue;
        }
        int first = max_int(0, x - radius), count = min_int(height_map->columns - 1, x + radius) - first + 1;
        for (int row = max_int(0, y - radius); row <= min_int(height_map->rows - 1, y + radius); row++)
            lower_run(height_map->z + row * height_map->columns + first,
                      rises + (row - y + radius) * padded + first - x + radius, sources->z[node], count);
    }
}

static double level(double distance, const void *data) {
    (void)distance;
    (void)data;
    return 0;
}

HeightMap height_map_eroded(Arena *arena, const HeightMap *height_map, double radius) {
    HeightMap eroded = height_map_like(arena, height_map, INFINITY);
    height_map_lower_around(arena, &eroded, height_map, radius, level, NULL);
    return eroded;
}

// The first pass works upside down, and so spreads each height over the disc. The second shrinks the result again.
void height_map_close(Arena *arena, HeightMap *height_map, double radius) {
    for (int pass = 0; pass < 2; pass++) {
        for (int node = 0; node < height_map_nodes(height_map); node++) height_map->z[node] = -height_map->z[node];
        *height_map = height_map_eroded(arena, height_map, radius);
    }
}

// The water rises from the lowest shore, and whatever it reaches is at least as high as the way there.
void height_map_priority_flood(Arena *scratch, HeightMap *height_map) {
    int count = height_map_nodes(height_map);
    const int steps[] = {-1, 1, -height_map->columns, height_map->columns};
    bool *reached = NEW(scratch, bool, count);
    Heap shore = {0};
    for (int drain = 0; drain < count || shore.count;) {
        int node = drain < count ? drain++ : heap_pop(&shore).item;
        if (drain < count && height_map->z[node] > 0) continue;
        for (int k = 0; k < COUNT_OF(steps); k++) {
            int next = node + steps[k];
            if (next < 0 || next >= count || reached[next] || height_map->z[next] <= 0) continue;
            reached[next] = true;
            height_map->z[next] = (float)max(height_map->z[next], height_map->z[node]);
            heap_push(scratch, &shore, height_map->z[next], next);
        }
    }
}

// A peak's offset is how much later its cone starts to fall, so the nearest is the one that gives a node most height.
void height_map_raise_cones(Arena *scratch, HeightMap *height_map, double floor, double radius, double slope) {
    DistanceField field = distance_field_new(scratch, (Vec3){height_map->x, height_map->y, 0}, height_map->cell,
                                             height_map->columns, height_map->rows, true);
    for (int node = 0; node < height_map_nodes(height_map); node++) {
        Vec3 peak = height_map_point(height_map, node);
        if (peak.z > floor)
            distance_field_add_boundary(scratch, &field, (BoundarySegment){peak, peak, -peak.z / slope, 0});
    }
    distance_field_measure(scratch, &field);
    for (int node = 0; node < height_map_nodes(height_map); node++) {
        if (field.segment[node] == NO_SEGMENT) continue;
        Vec3 peak = field.boundary.at[field.segment[node]].from, own = height_map_point(height_map, node);
        height_map->z[node] = (float)max(own.z, peak.z - slope * max(0, flat_distance(peak, own) - radius));
    }
}

Mesh height_map_mesh(const Task *task, const HeightMap *height_map, double floor) {
    LIST(Vec3) vertices = {0};
    IntList corners = {0};
    int columns = height_map->columns, *vertex = NEW(task->arena, int, height_map_nodes(height_map)); // counted from 1
    for (int half = 0; half < 2 * (height_map_nodes(height_map) - columns); half++) {
        int node = half / 2, opposite = node + columns + 1;
        if (node % columns == columns - 1) continue;
        const int nodes[] = {node, half % 2 ? opposite : node + 1, half % 2 ? node + columns : opposite};
        if (max(height_map->z[nodes[0]], max(height_map->z[nodes[1]], height_map->z[nodes[2]])) <= floor) continue;
        for (int k = 0; k < 3; k++) {
            if (!vertex[nodes[k]]) {
                PUSH(task->arena, vertices, height_map_point(height_map, nodes[k]));
                vertex[nodes[k]] = vertices.count;
            }
            PUSH(task->arena, corners, vertex[nodes[k]] - 1);
        }
    }
    return (Mesh){vertices.at, corners.at, NULL, vertices.count, corners.count / 3};
}

Vec3 *height_map_smooth_loop(Arena *arena, const Isoline *line, double cell, int *count) {
    enum { PASSES = 3 };
    Vec3 *points = NEW(arena, Vec3, line->count);
    int n = 0;
    for (int i = 0; i < line->count; i++)
        if (n == 0 || flat_distance(points[n - 1], line->points[i].at) > cell / 2) points[n++] = line->points[i].at;
    for (int pass = 0; pass < PASSES; pass++) {
        Vec3 first = points[0], before = points[n - 1];
        for (int i = 0; i < n; i++) {
            Vec3 here = points[i];
            points[i] = vec_mix(here, vec_mix(before, i + 1 < n ? points[i + 1] : first, 0.5), 0.5);
            before = here;
        }
    }
    *count = n;
    return points;
}
