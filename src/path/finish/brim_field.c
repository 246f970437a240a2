// Loops are isolines of the distance from the first layer, so they follow hollows, and merge around feet that are near.
#include "path/finish/brim_field.h"

#include "geometry/isolines.h"
#include "printer/job_settings.h"

enum { MAX_CELLS_ACROSS = 240 };

static const double CELL_WIDTHS = 0.5;

static Mesh lattice_mesh(const Task *task, const DistanceField *field) {
    int columns = field->columns, count = distance_field_size(field);
    Mesh mesh = {NEW(task->arena, Vec3, count), NEW(task->arena, int, 6 * count), NULL, count, 0};
    for (int v = 0; v < count; v++) {
        mesh.vertices[v] = distance_field_point(field, v);
        if (v / columns + 1 == field->rows || v % columns + 1 == columns) continue;
        const int quad[6] = {v, v + 1, v + columns + 1, v, v + columns + 1, v + columns};
        for (int k = 0; k < 6; k++) mesh.corners[3 * mesh.triangle_count + k] = quad[k];
        mesh.triangle_count += 2;
    }
    mesh_connect(task, &mesh);
    return mesh;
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
    double cell = max(CELL_WIDTHS * settings->bead_width, (max(size.x, size.y) + 2 * reach) / MAX_CELLS_ACROSS);
    double margin = reach + 2 * cell + widest / 2;
    DistanceField field =
        distance_field_new(task->arena, (Vec3){box.lo.x - margin, box.lo.y - margin, 0}, cell,
                           2 + (int)((size.x + 2 * margin) / cell), 2 + (int)((size.y + 2 * margin) / cell), true);
    for (int i = 0; i < feet.count; i++)
        distance_field_add_boundary(task->arena, &field,
                                    (BoundarySegment){feet.at[i][-1].tip, feet.at[i]->tip, -feet.at[i]->width / 2, 0});
    distance_field_measure(task->arena, &field);
    return (BrimField){field, lattice_mesh(task, &field)};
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
        values[v] = min(count, (brim_field->distances.depth[v] - first) / settings->bead_width + 0.5);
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
