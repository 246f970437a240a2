// Loops are isolines of the distance from the first layer, so they follow hollows, and merge around feet that are near.
#include "wall/halo.h"

#include "layers/isolines.h"

enum { MOST_CELLS_ACROSS = 240 };

static const double CELL_WIDTHS = 0.5;

static void build_lattice(const Task *task, Halo *halo, Vec3 corner) {
    int columns = halo->columns, count = columns * halo->rows;
    Mesh *mesh = &halo->lattice;
    *mesh = (Mesh){NEW(task->arena, Vec3, count), NEW(task->arena, int, 6 * count), NULL, count, 0};
    for (int v = 0; v < count; v++) {
        int row = v / columns, column = v % columns;
        mesh->vertices[v] = (Vec3){corner.x + column * halo->cell, corner.y + row * halo->cell, 0};
        if (row + 1 == halo->rows || column + 1 == columns) continue;
        const int quad[6] = {v, v + 1, v + columns + 1, v, v + columns + 1, v + columns};
        for (int k = 0; k < 6; k++) mesh->corners[3 * mesh->triangle_count + k] = quad[k];
        mesh->triangle_count += 2;
    }
    mesh_connect(task, mesh);
}

static void measure_from(Halo *halo, Vec3 from, const Move *move, double reach) {
    Box box = box_add((Box){from, from}, move->tip);
    Vec3 corner = halo->lattice.vertices[0];
    reach += move->width / 2;
    int first_column = (int)most(0, (box.lo.x - reach - corner.x) / halo->cell);
    int last_column = (int)least(halo->columns - 1, (box.hi.x + reach - corner.x) / halo->cell);
    int last_row = (int)least(halo->rows - 1, (box.hi.y + reach - corner.y) / halo->cell);
    for (int row = (int)most(0, (box.lo.y - reach - corner.y) / halo->cell); row <= last_row; row++) {
        for (int v = row * halo->columns + first_column; v <= row * halo->columns + last_column; v++) {
            Vec3 p = halo->lattice.vertices[v];
            double distance = flat_distance(p, vec_mix(from, move->tip, flat_nearest_on_segment(p, from, move->tip)));
            halo->distance[v] = least(halo->distance[v], distance - move->width / 2);
        }
    }
}

Halo halo_new(const Task *task, const Paths *paths, const Settings *settings, double reach) {
    LIST(const Move *) feet = {0};
    Box box = box_empty();
    double widest = 0;
    for (int p = 0; p < paths->count; p++) {
        const Moves *moves = &paths->at[p].moves;
        for (int i = 1; i < moves->count; i++) {
            if (!is_on_the_bed(&moves->at[i], settings)) continue;
            PUSH(task->arena, feet, &moves->at[i]);
            box = box_add(box_add(box, moves->at[i - 1].tip), moves->at[i].tip);
            widest = most(widest, moves->at[i].width);
        }
    }
    if (!feet.count) return (Halo){0};
    Vec3 size = box_size(box);
    Halo halo = {.cell =
                     most(CELL_WIDTHS * settings->bead_width, (most(size.x, size.y) + 2 * reach) / MOST_CELLS_ACROSS)};
    reach += 2 * halo.cell;
    double margin = reach + widest / 2;
    halo.columns = 2 + (int)((size.x + 2 * margin) / halo.cell);
    halo.rows = 2 + (int)((size.y + 2 * margin) / halo.cell);
    build_lattice(task, &halo, (Vec3){box.lo.x - margin, box.lo.y - margin, 0});
    halo.distance = NEW(task->arena, double, halo.lattice.vertex_count);
    for (int v = 0; v < halo.lattice.vertex_count; v++) halo.distance[v] = reach;
    for (int i = 0; i < feet.count; i++) measure_from(&halo, feet.at[i][-1].tip, feet.at[i], reach);
    return halo;
}

double halo_distance(const Halo *halo, Vec3 p) {
    Vec3 at = vec_scale(vec_sub(p, halo->lattice.vertices[0]), 1 / halo->cell);
    if (at.x < 0 || at.y < 0 || at.x >= halo->columns - 1 || at.y >= halo->rows - 1) return INFINITY;
    const double *low = halo->distance + (int)at.y * halo->columns + (int)at.x, *high = low + halo->columns;
    double across = at.x - floor(at.x);
    return mix(mix(low[0], low[1], across), mix(high[0], high[1], across), at.y - floor(at.y));
}

static Element make_loop(Arena *arena, const Isoline *line, const Settings *settings, int level) {
    Element loop = {.points = NEW(arena, BeadPoint, line->count + 1), .layer = level, .closed = true};
    for (int i = 0; i <= line->count; i++) {
        Vec3 p = line->points[i % line->count].at;
        loop.points[i] = (BeadPoint){{p.x, p.y, settings->layer_height},
                                     (float)settings->layer_height,
                                     (float)settings->bead_width,
                                     0,
                                     OC_ROLE_SKIRT};
    }
    loop.count = simplify_beads(arena, loop.points, line->count + 1, settings->tolerance * settings->bead_width);
    element_measure(arena, &loop);
    return loop;
}

oc_status halo_loops(const Task *task, const Halo *halo, const Settings *settings, double first, int count,
                     Loops *loops) {
    *loops = (Loops){0};
    if (!count) return OC_OK;
    double *values = NEW(task->arena, double, halo->lattice.vertex_count);
    for (int v = 0; v < halo->lattice.vertex_count; v++)
        values[v] = (halo->distance[v] - first) / settings->bead_width + 0.5;
    Levels levels;
    TRY(levels_new(task, &halo->lattice, values, &levels));
    for (int level = 0; level < least_int(count, levels.level_count); level++) {
        Isolines lines = levels_trace(&levels, level, task->arena);
        for (int i = 0; i < lines.count; i++)
            if (lines.at[i].closed && lines.at[i].count > 2)
                PUSH(task->arena, *loops, make_loop(task->arena, &lines.at[i], settings, level));
    }
    return OC_OK;
}
