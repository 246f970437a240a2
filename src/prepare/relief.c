// Drawing on a relief.
#include "prepare/relief.h"

#include "base/heap.h"

static const double MOST_NODES = 2e6;

Relief relief_like(Arena *arena, const Relief *other, float z) {
    Relief relief = *other;
    relief.z = NEW(arena, float, relief_nodes(other));
    for (int node = 0; node < relief_nodes(other); node++) relief.z[node] = z;
    return relief;
}

Relief relief_new(Arena *arena, Box box, double margin, double cell_mm, float z) {
    double width = box_size(box).x + 2 * margin, depth = box_size(box).y + 2 * margin;
    double cell = most(cell_mm, sqrt(width * depth / MOST_NODES));
    Relief lattice = {box.lo.x - margin,       box.lo.y - margin,       cell,
                      (int)(width / cell) + 2, (int)(depth / cell) + 2, NULL};
    return relief_like(arena, &lattice, z);
}

int relief_highest_near(const Relief *relief, Vec3 p, double reach) {
    double x = (p.x - relief->x) / relief->cell, y = (p.y - relief->y) / relief->cell;
    int highest = -1;
    double radius = most(reach / relief->cell, 0.75);
    int last_row = (int)least(y + radius, relief->rows - 1);
    for (int row = (int)most(0, ceil(y - radius)); row <= last_row; row++) {
        double half = sqrt(most(0, square(radius) - square(row - y)));
        int last = (int)least(x + half, relief->columns - 1);
        for (int column = (int)most(0, ceil(x - half)); column <= last; column++)
            if (highest < 0 || relief->z[row * relief->columns + column] > relief->z[highest])
                highest = row * relief->columns + column;
    }
    return highest;
}

void relief_lower_along(Relief *relief, Vec3 from, Vec3 to, double drop) {
    Box lattice = {relief_point(relief, 0), relief_point(relief, relief_nodes(relief) - 1)};
    Box line = box_add((Box){from, from}, to);
    if (box_flat_distance_squared(&lattice, &line) > 0) return;
    int steps = 1 + (int)(flat_distance(from, to) / relief->cell);
    for (int i = 0; i <= steps; i++) {
        Vec3 p = vec_mix(from, to, (double)i / steps);
        int node = relief_node(relief, p);
        if (node >= 0) relief->z[node] = (float)least(relief->z[node], p.z - drop);
    }
}

static void lower_run(float *restrict z, const float *restrict rise, float base, int count) {
    for (int i = 0; i < count; i++) z[i] = base + rise[i] < z[i] ? base + rise[i] : z[i];
}

void relief_lower_around(Arena *scratch, Relief *relief, const Relief *sources, double reach, Profile profile,
                         const void *data) {
    int radius = (int)least(reach / relief->cell, most_int(relief->columns, relief->rows)), side = 2 * radius + 1;
    float *rises = NEW(scratch, float, side *side);
    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++) {
            double distance = relief->cell * hypot(row - radius, column - radius);
            rises[row * side + column] = distance <= reach ? (float)profile(distance, data) : INFINITY;
        }
    for (int node = 0; node < relief_nodes(relief); node++) {
        if (sources->z[node] == INFINITY) continue;
        int y = node / relief->columns, x = node % relief->columns;
        int first = most_int(0, x - radius), count = least_int(relief->columns - 1, x + radius) - first + 1;
        for (int row = most_int(0, y - radius); row <= least_int(relief->rows - 1, y + radius); row++)
            lower_run(relief->z + row * relief->columns + first, rises + (row - y + radius) * side + first - x + radius,
                      sources->z[node], count);
    }
}

static double level(double distance, const void *data) {
    (void)distance;
    (void)data;
    return 0;
}

Relief relief_shrunk(Arena *arena, const Relief *relief, double radius) {
    Relief shrunk = relief_like(arena, relief, INFINITY);
    relief_lower_around(arena, &shrunk, relief, radius, level, NULL);
    return shrunk;
}

// The first pass works upside down, and so spreads each height over the disc. The second shrinks the result again.
void relief_fill_hollows(Arena *arena, Relief *relief, double radius) {
    for (int pass = 0; pass < 2; pass++) {
        for (int node = 0; node < relief_nodes(relief); node++) relief->z[node] = -relief->z[node];
        *relief = relief_shrunk(arena, relief, radius);
    }
}

// The water rises from the lowest shore, and whatever it reaches is at least as high as the way there.
void relief_fill_pits(Arena *scratch, Relief *relief) {
    int count = relief_nodes(relief);
    const int steps[] = {-1, 1, -relief->columns, relief->columns};
    bool *reached = NEW(scratch, bool, count);
    Heap shore = {0};
    for (int drain = 0; drain < count || shore.count;) {
        int node = drain < count ? drain++ : heap_pop(&shore).item;
        if (drain < count && relief->z[node] > 0) continue;
        for (int k = 0; k < COUNT_OF(steps); k++) {
            int next = node + steps[k];
            if (next < 0 || next >= count || reached[next] || relief->z[next] <= 0) continue;
            reached[next] = true;
            relief->z[next] = (float)most(relief->z[next], relief->z[node]);
            heap_push(scratch, &shore, relief->z[next], next);
        }
    }
}

typedef struct {
    int column, row;
    float z;
} Peak;

// Each node takes over a neighbour's peak where that gives it more height: one sweep down the rows and one back.
void relief_raise_cones(Arena *scratch, Relief *relief, double floor, double radius, double slope) {
    static const int BEHIND[][2] = {{-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    int columns = relief->columns, count = relief_nodes(relief);
    Peak *peaks = NEW(scratch, Peak, count);
    float *merit = NEW(scratch, float, count); // the height, with the nearer of two level peaks preferred
    for (int node = 0; node < count; node++) {
        merit[node] = relief->z[node] > floor ? relief->z[node] : -INFINITY;
        peaks[node] = (Peak){node % columns, node / columns, merit[node]};
    }
    for (int sweep = 0; sweep < 4; sweep++) {
        int way = sweep % 2 ? -1 : 1;
        for (int node = way > 0 ? 0 : count - 1; node >= 0 && node < count; node += way)
            for (int k = 0, y = node / columns, x = node % columns; k < COUNT_OF(BEHIND); k++) {
                int column = x + way * BEHIND[k][0], row = y + way * BEHIND[k][1];
                if (column < 0 || row < 0 || column >= columns || row >= relief->rows) continue;
                Peak peak = peaks[row * columns + column];
                if (peak.z <= merit[node]) continue;
                double distance = relief->cell * sqrt(square(peak.column - x) + square(peak.row - y));
                double z = peak.z - slope * most(0, distance - radius);
                if (z - distance <= merit[node]) continue;
                merit[node] = (float)(z - distance);
                peaks[node] = peak;
                relief->z[node] = (float)most(relief->z[node], z);
            }
    }
}

Mesh relief_mesh(const Task *task, const Relief *relief, double floor) {
    LIST(Vec3) vertices = {0};
    IntList corners = {0};
    int columns = relief->columns, *vertex = NEW(task->arena, int, relief_nodes(relief)); // counted from 1
    for (int half = 0; half < 2 * (relief_nodes(relief) - columns); half++) {
        int node = half / 2, opposite = node + columns + 1;
        if (node % columns == columns - 1) continue;
        const int nodes[] = {node, half % 2 ? opposite : node + 1, half % 2 ? node + columns : opposite};
        if (most(relief->z[nodes[0]], most(relief->z[nodes[1]], relief->z[nodes[2]])) <= floor) continue;
        for (int k = 0; k < 3; k++) {
            if (!vertex[nodes[k]]) {
                PUSH(task->arena, vertices, relief_point(relief, nodes[k]));
                vertex[nodes[k]] = vertices.count;
            }
            PUSH(task->arena, corners, vertex[nodes[k]] - 1);
        }
    }
    return (Mesh){vertices.at, corners.at, NULL, vertices.count, corners.count / 3};
}

Vec3 *relief_smooth_loop(Arena *arena, const Isoline *line, double cell, int *count) {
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
