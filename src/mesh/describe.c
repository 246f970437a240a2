// What `onecoil info` says about a model.
#include "base/notices.h"
#include "base/sets.h"
#include "mesh/model.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    int parts, rims;
} Topology;

static Topology count_topology(const Task *task, const Mesh *mesh) {
    Arena *scratch = arena_child(task->arena);
    Topology topology = {0};
    int *parts = mesh_part_sets(scratch, mesh), *rims = sets_new(scratch, mesh->vertex_count);
    for (int t = 0; t < mesh->triangle_count; t++) topology.parts += parts[t] == t;
    bool *is_on_rim = NEW(scratch, bool, mesh->vertex_count);
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (mesh->across[edge] >= 0) continue;
        int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)];
        is_on_rim[a] = is_on_rim[b] = true;
        sets_join(rims, a, b);
    }
    for (int v = 0; v < mesh->vertex_count; v++) topology.rims += is_on_rim[v] && rims[v] == v;
    arena_free(scratch);
    return topology;
}

typedef struct {
    double below; // the longest side, in the file's units
    const char *unit, *advice;
} UnitHint;

static const UnitHint *guess_unit(const Model *model) {
    static const UnitHint HINTS[] = {
        {1, "metres", "it looks drawn in metres; if so, slice it with --scale 1000"},
        {20, "inches", "it looks drawn in inches or cm; if so, slice it with --scale 25.4 or --scale 10"},
    };
    Vec3 size = box_size(model->box_read);
    for (int i = 0; i < COUNT_OF(HINTS) && !model->states_unit; i++)
        if (max(size.x, max(size.y, size.z)) < HINTS[i].below) return &HINTS[i];
    return NULL;
}

typedef struct {
    const char *key, *label;
    int count;
} Finding;

typedef struct {
    Finding at[5];
} MeshFacts;

static MeshFacts list_repairs(const Repairs *repairs) {
    return (MeshFacts){{{"degenerate_triangles", "triangles without area removed", repairs->degenerate_triangles},
                        {"repeated_triangles", "repeated triangles dropped", repairs->repeated_triangles},
                        {"crack_vertices", "vertices welded across cracks", repairs->crack_vertices},
                        {"t_junctions", "T-junctions closed", repairs->t_junctions},
                        {"non_manifold_edges", "non-manifold edges paired off", repairs->non_manifold_edges}}};
}

// Rounds by digits, not to a fixed place, since a file's unit may be anything.
static double without_noise(double length) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.9g", length);
    return strtod(digits, NULL);
}

static void json_size(Json parent, Box box) {
    Json sides = json_array(parent, "size");
    json_number(sides, NULL, without_noise(box_size(box).x));
    json_number(sides, NULL, without_noise(box_size(box).y));
    json_number(sides, NULL, without_noise(box_size(box).z));
}

// Those that a plan of the first plate would begin with.
static Notices reading_notices(const Task *task, const Model *model) {
    Task trial = task_trial(task);
    const Mesh *mesh;
    (void)model_plate(&trial, model, 0, &mesh); // there is always a first
    return trial.journal->notices;
}

oc_status write_model_json(const Task *task, Writer *writer, const Model *model) {
    Topology topology = count_topology(task, &model->mesh);
    const UnitHint *hint = guess_unit(model);
    Json root = json_new(task->arena);
    json_text(root, "format", model->format);
    json_number(root, "triangles", model->triangles_read);
    json_size(root, model->box_read);
    json_flag(root, "states_unit", model->states_unit);
    json_text(root, "likely_unit", hint ? hint->unit : "mm");
    json_number(root, "parts", topology.parts);
    json_number(root, "rims", topology.rims);
    json_number(root, "objects_left_out", model->left_out);
    Json counts = json_object(root, "repairs");
    MeshFacts repairs = list_repairs(&model->repairs);
    for (int i = 0; i < COUNT_OF(repairs.at); i++) json_number(counts, repairs.at[i].key, repairs.at[i].count);
    Json plates = json_array(root, "plates");
    for (int i = 0; i < model->plates.count; i++) {
        const Plate *plate = &model->plates.at[i];
        Json entry = json_object(plates, NULL);
        json_number(entry, "number", plate->number);
        json_text(entry, "name", plate->name ? plate->name : "");
        json_number(entry, "triangles", plate->triangles_read);
        json_size(entry, plate->box_read);
    }
    const Notices notices = reading_notices(task, model);
    json_notices(root, &notices, false);
    return json_finish(task, root, writer);
}

void write_model_summary(const Task *task, Writer *writer, const Model *model) {
    Topology topology = count_topology(task, &model->mesh);
    Vec3 size = box_size(model->box_read);
    write_format(writer, "Format     %s\nTriangles  %d\n", model->format, model->triangles_read);
    write_format(writer, "Size       %.6g x %.6g x %.6g %s\n", size.x, size.y, size.z,
                 model->states_unit ? "mm" : "(no unit stated; taken as mm)");
    write_format(writer, "Parts      %d\nRims       %d%s\n", topology.parts, topology.rims,
                 topology.rims || !topology.parts ? "" : " (a closed surface)");
    MeshFacts repairs = list_repairs(&model->repairs);
    int listed = 0;
    for (int i = 0; i < COUNT_OF(repairs.at); i++)
        if (repairs.at[i].count)
            write_format(writer, "%-10s %s: %d\n", listed++ ? "" : "Repairs", repairs.at[i].label, repairs.at[i].count);
    if (!listed) write_text(writer, "Repairs    none needed\n");
    if (model->left_out)
        write_format(writer, "Left out   %d (modifiers, negative parts and objects marked not printable)\n",
                     model->left_out);
    for (int i = 0; i < model->plates.count && model->plates.count > 1; i++) {
        const Plate *plate = &model->plates.at[i];
        size = box_size(plate->box_read);
        write_format(writer, "Plate %-4d %.6g x %.6g x %.6g mm%s", plate->number, size.x, size.y, size.z,
                     plate->name ? ", " : "");
        write_text(writer, plate->name ? plate->name : "");
        write_text(writer, "\n");
    }
    const UnitHint *hint = guess_unit(model);
    if (!topology.parts)
        write_text(writer, "Hint       no triangle has any area, so there is nothing to print\n");
    else if (hint)
        write_format(writer, "Hint       %s\n", hint->advice);
    const Notices notices = reading_notices(task, model);
    write_notices(writer, &notices);
}
