#include "seeds.h"

#include "design.h"
#include "import.h"
#include "shapes.h"
#include "shell/pieces.h"
#include "support/mesh_files.h"
#include "targets.h"

#include <string.h>

typedef struct {
    const Task *task;
    const char *target;
    Seeds seeds;
} Seeding;

static bool is_wanted(const Seeding *seeding, const char *target) { return strcmp(seeding->target, target) == 0; }

static void add_seed(Seeding *seeding, const char *target, Bytes bytes) {
    if (is_wanted(seeding, target)) PUSH(seeding->task->arena, seeding->seeds, bytes);
}

static void add_text(Seeding *seeding, const char *target, const char *text) {
    add_seed(seeding, target, text_bytes(text));
}

// ---- Shapes, all within the 64 mm that the slicing target can hold

static Vec3 waved_tube(double u, double v, const void *data) {
    (void)data;
    return (Vec3){20 * cos(2 * PI * u), 20 * sin(2 * PI * u), v * (12 + 2 * cos(4 * PI * u))};
}

static Vec3 vault(double u, double v, const void *data) {
    (void)data;
    return (Vec3){15 * cos(PI * u), 25 * v, 14 * sin(PI * u)};
}

static Vec3 upright_ring(double u, double v, const void *data) {
    (void)data;
    double radius = 14 + 5 * cos(2 * PI * v);
    return (Vec3){radius * cos(2 * PI * u), 5 * sin(2 * PI * v), radius * sin(2 * PI * u)};
}

static Mesh seed_shape(const Task *task, int index) {
    static const double THICK_CUP[][2] = {{0, 0}, {16, 0}, {20, 12}, {16, 12}, {13, 3}, {0, 3}};
    static const double DOME[][2] = {{25, 0}, {22, 7}, {12, 11}, {0, 12}}, POST[][2] = {{7, 0}, {7, 12}};
    static const double PLANTER[][2] = {{5, 2}, {14, 2}, {14, 0}, {19, 0}, {24, 12}, {19, 12}, {16, 5}, {5, 5}, {5, 2}};
    static const double BORED[][2] = {{4, 0}, {20, 0}, {28, 6}, {4, 6}, {4, 0}};
    Mesh box = box_mesh(task, (Vec3){30, 25, 6}), sunk = shape_moved(task, &box, (Vec3){14, 9, 3});
    Mesh post = shape_lathe(task, POST, COUNT_OF(POST), 5), twin = shape_moved(task, &post, (Vec3){22, 0, 0});
    switch (index) {
    case 0: return box;
    case 1: return shape_sheet(task, waved_tube, NULL, 8, 1);
    case 2: return shape_sheet(task, vault, NULL, 5, 1);
    case 3: return shape_sheet(task, upright_ring, NULL, 6, 4);
    case 4: return shape_lathe(task, THICK_CUP, COUNT_OF(THICK_CUP), 6);
    case 5: return shape_lathe(task, DOME, COUNT_OF(DOME), 6);
    case 6: return shape_lathe(task, PLANTER, COUNT_OF(PLANTER), 6);
    case 7: return shape_lathe(task, BORED, COUNT_OF(BORED), 5);
    case 8: return shape_union(task, &box, &sunk);
    case 9: return meshes_joined(task->arena, (Mesh[]){box, shape_moved(task, &box, (Vec3){30, 0, 0})}, 2); // they abut
    default: return shape_union(task, &post, &twin);
    }
}

enum { SHAPE_COUNT = 11, CHOICES_TO_A_SHAPE = 4 };

static Bytes slice_input(Arena *arena, const Mesh *mesh, int choice) {
    Buffer input = {0};
    char opening[SLICE_SETTING_BYTES + 1] = {(char)choice, [SLICE_SETTING_BYTES] = (char)mesh->vertex_count};
    buffer_add(arena, &input, opening, sizeof opening);
    Vec3 corner = mesh_box(mesh).lo;
    for (int v = 0; v < mesh->vertex_count; v++) {
        Vec3 p = vec_scale(vec_sub(mesh->vertices[v], corner), 1 / SLICE_STEP_MM);
        buffer_add(arena, &input, (unsigned char[]){lround(p.x), lround(p.y), lround(p.z)}, 3);
    }
    for (int c = 0; c < 3 * mesh->triangle_count; c++) buffer_add(arena, &input, &(unsigned char){mesh->corners[c]}, 1);
    return buffer_bytes(input);
}

static void add_shapes(Seeding *seeding) {
    static const char *const TARGET_OF_KIND[FILE_KIND_COUNT] = {"stl", "stl", "obj", "ply", "ply", "ply", "off", "3mf"};
    Arena *arena = seeding->task->arena;
    for (int shape = 0; shape < SHAPE_COUNT; shape++) {
        Mesh mesh = seed_shape(seeding->task, shape);
        add_seed(seeding, "slice", slice_input(arena, &mesh, 0));
        for (int i = 0; i < CHOICES_TO_A_SHAPE; i++)
            add_seed(seeding, "slice", slice_input(arena, &mesh, 1 + shape + i * SHAPE_COUNT));
        for (int kind = 0; kind < FILE_KIND_COUNT && shape < 3; kind++) {
            Bytes file = mesh_file(seeding->task, &mesh, kind);
            add_seed(seeding, TARGET_OF_KIND[kind], file);
            if (shape == 0 && (kind == FILE_OBJ || kind == FILE_OFF || kind == FILE_TEXT_PLY))
                add_seed(seeding, TARGET_OF_KIND[kind], widen_text(arena, file, 2, kind == FILE_OFF, kind != FILE_OBJ));
        }
    }
}

// ---- What the plain writers never produce

static void add_dialects(Seeding *seeding) {
    add_text(seeding, "obj",
             "\xEF\xBB\xBF# an L\r\no part\r\nv 0 0 0 1 0 0\r\nv 2 0 0\r\nv 2 1 0\r\nv 1 1 0\r\nv 1,0 2e0 0\r\n"
             "v 0 2 \\\r\n 0\r\nvt 0 0\r\nf 3/1 4/1 5//1 -1 1/1/1 2\r\nv 1 0 0\r\nv 1 0 1\r\nf 1 7 8\r\nf 7 2 8\r\n");
    add_text(seeding, "stl",
             "SOLID a FACET NORMAL 0 0 1 OUTER LOOP VERTEX 0 0 0 VERTEX 1 0 0 VERTEX 1 1 0 "
             "VERTEX 0 1 0 ENDLOOP ENDFACET END SOLID a");
    add_text(seeding, "off", "# a square\nCOFF4 1 0\n0 0 0 9 9 9 9\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3 0.5 0.5 0.5\n");
    add_text(seeding, "ply",
             "ply\nformat ascii 1.0\nelement tristrips 1\nproperty list int short vertex_indices\nelement vertex 4\n"
             "property double z\nproperty list uint8 float32 more\nproperty int16 y\nproperty char x\nend_header\n"
             "5 0 1 2 3 -1\n0 0 0 0\n0 1 nan 0 1\n0 0 1 0\n1 0 1 1\n");
}

static void add_package(Seeding *seeding) {
    Arena *arena = seeding->task->arena;
    Mesh box = box_mesh(seeding->task, (Vec3){1, 2, 3});
    Buffer inner = {0}, outer = {0}, joined = {0};
    buffer_print(arena, &inner, "<object id=\"1\">%s</object><object id=\"2\" type=\"other\"/>", mesh_xml(arena, &box));
    buffer_print(arena, &outer,
                 "%s<object id=\"3\"><components><component objectid=\"1\"/><component objectid=\"2\"/><component "
                 "p:path=\"/3D/Objects/%%61.model\" objectid=\"1\" transform=\"0 1 0 -1 0 0 0 0 1 5 0 0\"/>"
                 "</components></object>",
                 inner.at);
    ZipEntry entries[] = {
        {"3D/3dmodel.model",
         model_xml(arena, "inch", outer.at, "<item objectid=\"3\"/><item objectid=\"1\" printable=\"0\"/>")},
        {"3D/Objects/a.model", model_xml(arena, "centimeter", inner.at, "")},
        {"Metadata/Slic3r_PE_model.config",
         text_bytes("<config><object id=\"1\"><volume firstid=\"10\" lastid=\"11\"><metadata key=\"volume_type\" "
                    "value=\"ParameterModifier\"/></volume></object></config>")},
        {"_rels/.rels", text_bytes("<Relationships><Relationship Target=\"/3D/3dmodel.model\" Type=\"a/3dmodel\"/>"
                                   "</Relationships>")}};
    add_seed(seeding, "3mf", zip_file(arena, entries, COUNT_OF(entries), true));
    add_seed(seeding, "3mf", zip_file(arena, entries, COUNT_OF(entries), false));
    for (int i = 0; i < COUNT_OF(entries); i++)
        buffer_print(arena, &joined, "%s%c", entries[i].content.at, PART_SEPARATOR);
    add_seed(seeding, "3mf_xml", buffer_bytes(joined));
    add_seed(seeding, "3mf_xml", model_xml(arena, "millimeter", inner.at, "<item objectid=\"1\"/>"));

    Buffer project = {0}, group = {0};
    buffer_print(arena, &group,
                 "%s<object id=\"3\"><components><component objectid=\"1\"/><component objectid=\"1\" "
                 "transform=\"0.5 0 0 0 0.5 0 0 0 1 0.2 0.5 1\"/></components></object>",
                 inner.at);
    buffer_print(arena, &project,
                 "%s%c%c<config><object id=\"3\"><part id=\"1\"/><part id=\"1\" subtype=\"negative_part\"/></object>"
                 "<plate><metadata key=\"plater_id\" value=\"2\"/><model_instance><metadata key=\"object_id\" "
                 "value=\"3\"/><metadata key=\"instance_id\" value=\"0\"/></model_instance></plate></config>",
                 model_xml(arena, "millimeter", group.at, "<item objectid=\"3\"/>").at, PART_SEPARATOR, PART_SEPARATOR);
    add_seed(seeding, "3mf_xml", buffer_bytes(project));
}

// ---- What the library itself writes

static void add_printer(Seeding *seeding, oc_context *context, const oc_model *model, const char *printer) {
    Capture profile = {seeding->task->arena, {0}}, gcode = profile;
    oc_settings *settings;
    oc_plan *plan = NULL;
    if (oc_settings_open(context, printer, &settings) != OC_OK) return;
    if (oc_settings_write(context, settings, OC_SETTINGS_INI, capture_bytes, &profile) == OC_OK)
        add_seed(seeding, "profile", buffer_bytes(profile.buffer));
    if (is_wanted(seeding, "gcode") && oc_slice(context, model, settings, &plan) == OC_OK &&
        oc_plan_write(context, plan, OC_PLAN_GCODE, capture_bytes, &gcode) == OC_OK)
        add_seed(seeding, "gcode", buffer_bytes(gcode.buffer));
    oc_plan_free(plan);
    oc_settings_free(settings);
}

static void add_printers(Seeding *seeding) {
    Mesh box = box_mesh(seeding->task, (Vec3){30, 20, 3});
    Bytes file = mesh_file(seeding->task, &box, FILE_OBJ);
    oc_context *context = oc_context_new();
    oc_model *model;
    if (oc_model_read(context, file.at, file.size, &model) == OC_OK)
        for (int i = 0; i < oc_printer_count(); i++) add_printer(seeding, context, model, oc_printer_name(i));
    oc_model_free(model);
    oc_context_free(context);
    add_text(seeding, "profile",
             "\xEF\xBB\xBF; mine\r\ninherits = reference-fdm\r\nformat = 1\r\nBead_Width = 1,2\r\n");
    add_text(seeding, "gcode",
             "G21\nG28\nM82\nG92 E0\nN5 G1 X50 Y50 Z1 F1500*7\n;TYPE:WALL-OUTER\ng1x70e9 (a remark)\n"
             "G2 X70 Y70 I0 J10 E20\nG3 X50 Y70 R15 E30\nG10\nG91\nG0 Z1\nG11\nM83\nG1 Y-20 E9\nG90\nG20\nG4 P5\n");
}

Seeds make_seeds(const Task *task, const char *target) {
    Seeding seeding = {task, target, {0}};
    add_shapes(&seeding);
    add_dialects(&seeding);
    add_package(&seeding);
    add_printers(&seeding);
    add_design_seeds(task, target, &seeding.seeds);
    add_import_seeds(task, target, &seeding.seeds);
    return seeding.seeds;
}
