// Loops are isolines of the distance from the first layer, so they follow hollows, and merge around feet that are near.
#include "path/finish/brim_field.h"

#include "geometry/isolines.h"
#include "printer/job_settings.h"

enum { MAX_CELLS_ACROSS = 240 };

static const double CELL_WIDTHS = 0.5;

static void build_lattice(const Task *task, BrimField *brim_field, Vec3 corner) {
    int columns = brim_field->columns, count = columns * brim_field->rows;
    Mesh *mesh = &brim_field->lattice;
    *mesh = (Mesh){NEW(task->arena, Vec3, count), NEW(task->arena, int, 6 * count), NULL, count, 0};
    for (int v = 0; v < count; v++) {
        int row = v / columns, column = v % columns;
        mesh->vertices[v] = (Vec3){corner.x + column * brim_field->cell, corner.y + row * brim_field->cell, 0};
        if (row + 1 == brim_field->rows || column + 1 == columns) continue;
        const int quad[6] = {v, v + 1, v + columns + 1, v, v + columns + 1, v + columns};
        for (int k = 0; k < 6; k++) mesh->corners[3 * mesh->triangle_count + k] = quad[k];
        mesh->triangle_count += 2;
    }
    mesh_connect(task, mesh);
}

static void measure_from(BrimField *brim_field, Vec3 from, const Move *move, double reach) {
    Box box = box_add((Box){from, from}, move->tip);
    Vec3 corner = brim_field->lattice.vertices[0];
    reach += move->width / 2;
    int first_column = (int)max(0, (box.lo.x - reach - corner.x) / brim_field->cell);
    int last_column = (int)min(brim_field->columns - 1, (box.hi.x + reach - corner.x) / brim_field->cell);
    int last_row = (int)min(brim_field->rows - 1, (box.hi.y + reach - corner.y) / brim_field->cell);
    for (int row = (int)max(0, (box.lo.y - reach - corner.y) / brim_field->cell); row <= last_row; row++) {
        for (int v = row * brim_field->columns + first_column; v <= row * brim_field->columns + last_column; v++) {
            Vec3 p = brim_field->lattice.vertices[v];
            double distance = flat_distance(p, vec_mix(from, move->tip, flat_nearest_on_segment(p, from, move->tip)));
            brim_field->distance[v] = min(brim_field->distance[v], distance - move->width / 2);
        }
    }
}

BrimField brim_field_new(const Task *task, const Paths *paths, const Settings *settings, double reach) {
    LIST(const Move *) feet = {0};
    Box box = box_empty();
    double widest = 0;
    for (int p = 0; p < paths->count; p++) {
        const Moves *moves = &paths->at[p].moves;
        for (int i = 1; i < moves->count; i++) {
            if (!is_on_the_bed(&moves->at[i], settings)) continue;
            PUSH(task->arena, feet, &moves->at[i]);
            box = box_add(box_add(box, moves->at[i - 1].tip), moves->at[i].tip);
            widest = max(widest, moves->at[i].width);
        }
    }
    if (!feet.count) return (BrimField){0};
    Vec3 size = box_size(box);
    BrimField brim_field = {
        .cell = max(CELL_WIDTHS * settings->bead_width, (max(size.x, size.y) + 2 * reach) / MAX_CELLS_ACROSS)};
    reach += 2 * brim_field.cell;
    double margin = reach + widest / 2;
    brim_field.columns = 2 + (int)((size.x + 2 * margin) / brim_field.cell);
    brim_field.rows = 2 + (int)((size.y + 2 * margin) / brim_field.cell);
    build_lattice(task, &brim_field, (Vec3){box.lo.x - margin, box.lo.y - margin, 0});
    brim_field.distance = NEW(task->arena, double, brim_field.lattice.vertex_count);
    for (int v = 0; v < brim_field.lattice.vertex_count; v++) brim_field.distance[v] = reach;
    for (int i = 0; i < feet.count; i++) measure_from(&brim_field, feet.at[i][-1].tip, feet.at[i], reach);
    return brim_field;
}

double brim_field_distance(const BrimField *brim_field, Vec3 p) {
    Vec3 at = vec_scale(vec_sub(p, brim_field->lattice.vertices[0]), 1 / brim_field->cell);
    if (at.x < 0 || at.y < 0 || at.x >= brim_field->columns - 1 || at.y >= brim_field->rows - 1) return INFINITY;
    const double *low = brim_field->distance + (int)at.y * brim_field->columns + (int)at.x,
                 *high = low + brim_field->columns;
    double across = at.x - floor(at.x);
    return mix(mix(low[0], low[1], across), mix(high[0], high[1], across), at.y - floor(at.y));
}

static Element make_loop(Arena *arena, const Isoline *line, const Settings *settings, int level) {
    Element loop = {.points = NEW(arena, BeadPoint, line->count + 1), .layer = level, .closed = true};
    for (int i = 0; i <= line->count; i++) {
        Vec3 p = line->points[i % line->count].at;
        loop.points[i] = (BeadPoint){{p.x, p.y, first_layer_mm(settings)},
                                     (float)first_layer_mm(settings),
                                     (float)settings->bead_width,
                                     0,
                                     OC_ROLE_SKIRT};
    }
    loop.count = simplify_beads(arena, loop.points, line->count + 1, settings->tolerance * settings->bead_width);
    element_measure(arena, &loop);
    return loop;
}

oc_status brim_field_loops(const Task *task, const BrimField *brim_field, const Settings *settings, double first,
                           int count, SkirtLoops *loops) {
    *loops = (SkirtLoops){0};
    if (!count) return OC_OK;
    double *values = NEW(task->arena, double, brim_field->lattice.vertex_count);
    for (int v = 0; v < brim_field->lattice.vertex_count; v++)
        values[v] = (brim_field->distance[v] - first) / settings->bead_width + 0.5;
    Levels levels;
    TRY(levels_new(task, &brim_field->lattice, values, &levels));
    for (int level = 0; level < min_int(count, levels.level_count); level++) {
        Isolines lines = levels_trace(&levels, level, task->arena);
        for (int i = 0; i < lines.count; i++)
            if (lines.at[i].closed && lines.at[i].count > 2)
                PUSH(task->arena, *loops, make_loop(task->arena, &lines.at[i], settings, level));
    }
    return OC_OK;
}
