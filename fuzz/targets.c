#include "targets.h"

#include "api/handles.h"
#include "design.h"
#include "import.h"
#include "mesh/formats/formats.h"
#include "mesh/pot/pot.h"
#include "support/mesh_files.h"

#include <string.h>

static bool discard(void *user, const void *bytes, size_t size) {
    (void)user, (void)bytes, (void)size;
    return true;
}

const char *judge_refusal(const oc_context *context, oc_status status) {
    if (status == OC_ERROR_MEMORY) return "a small input ran out of memory";
    return *oc_context_error(context) ? NULL : "a refusal has no message";
}

// ---- Models

static const char *judge_mesh(const Mesh *mesh) {
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)], other = mesh->across[edge];
        if (a < 0 || a >= mesh->vertex_count || a == b) return "a triangle has a bad corner";
        if (!isfinite(vec_length(mesh->vertices[a]))) return "a vertex is not finite";
        if (other < 0) continue;
        if (other / 3 == edge / 3 || mesh->across[other] != edge) return "an edge is not its neighbour's neighbour";
        int c = mesh->corners[other], d = mesh->corners[next_corner(other)];
        if (!(a == d && b == c) && !(a == c && b == d)) return "neighbours do not share their edge";
    }
    return NULL;
}

static const char *read_model(oc_context *context, Bytes input) {
    oc_model *model;
    oc_status status = oc_model_read(context, input.at, input.size, &model);
    if (status != OC_OK) return judge_refusal(context, status);
    const char *fault = judge_mesh(&model->model.mesh);
    for (int output = OC_MODEL_JSON; output <= OC_MODEL_STL && !fault; output++)
        if (oc_model_write(context, model, output, discard, NULL) != OC_OK) fault = "a model cannot be written";
    oc_model_free(model);
    return fault;
}

// Keeps a target to its own format. Wide text may be any.
static const char *read_model_if(oc_context *context, Bytes input, bool is_own_format) {
    return is_own_format || text_is_wide(input) ? read_model(context, input) : NULL;
}

static const char *run_stl(oc_context *context, Bytes input) {
    return read_model_if(context, input, is_binary_stl(input) || is_text_stl(input));
}

static const char *run_ply(oc_context *context, Bytes input) { return read_model_if(context, input, is_ply(input)); }
static const char *run_off(oc_context *context, Bytes input) { return read_model_if(context, input, is_off(input)); }
static const char *run_pot(oc_context *context, Bytes input) { return read_model_if(context, input, is_pot(input)); }
static const char *run_3mf(oc_context *context, Bytes input) { return read_model_if(context, input, is_3mf(input)); }

static const char *run_3mf_xml(oc_context *context, Bytes input) {
    ZipEntry entries[] = {{"3D/3dmodel.model", {0}},
                          {"3D/Objects/a.model", {0}},
                          {"Metadata/Slic3r_PE_model.config", {0}},
                          {"_rels/.rels", {0}}};
    int count = 0;
    for (const char *at = input.at, *end = at + input.size; count < COUNT_OF(entries) && at < end; count++) {
        const char *stop = memchr(at, PART_SEPARATOR, (size_t)(end - at));
        entries[count].content = (Bytes){at, (size_t)((stop ? stop : end) - at)};
        at = stop ? stop + 1 : end;
    }
    if (count == 0) return NULL;
    Arena *arena = arena_new();
    const char *fault = read_model(context, zip_file(arena, entries, count, false));
    arena_free(arena);
    return fault;
}

// ---- Profiles and G-code

const char *judge_settings(oc_context *context, oc_settings *settings) {
    oc_settings *again = NULL;
    Capture saved = {arena_new(), {0}};
    const char *fault = NULL;
    if (oc_settings_write(context, settings, OC_SETTINGS_JSON, discard, NULL) != OC_OK ||
        oc_settings_write(context, settings, OC_SETTINGS_INI, capture_bytes, &saved) != OC_OK)
        fault = "a profile cannot be written";
    else if (oc_settings_read(context, saved.buffer.at, (size_t)saved.buffer.count, &again) != OC_OK)
        fault = "a profile that was written cannot be read";
    arena_free(saved.arena);
    oc_settings_free(again);
    oc_settings_free(settings);
    return fault;
}

static const char *run_profile(oc_context *context, Bytes input) {
    oc_settings *settings;
    oc_status status = oc_settings_read(context, input.at, input.size, &settings);
    return status == OC_OK ? judge_settings(context, settings) : judge_refusal(context, status);
}

static const char *measure_arrays(oc_context *context, const oc_check *check) {
    Arena *arena = arena_new();
    float *values = NEW(arena, float, oc_check_move_count(check));
    const char *fault = NULL;
    for (int array = OC_ARRAY_X; array <= OC_ARRAY_OVERHANG && !fault; array++) {
        oc_status status = oc_check_array(context, check, array, values);
        if (status != OC_OK) fault = judge_refusal(context, status);
    }
    arena_free(arena);
    return fault;
}

static const char *run_gcode(oc_context *context, Bytes input) {
    oc_settings *settings;
    if (oc_settings_open(context, input.size % 2 ? "reference-clay" : "reference-fdm", &settings) != OC_OK)
        return "a reference rig cannot be opened";
    oc_check *check;
    oc_status status = oc_check_read(context, input.at, input.size, settings, &check);
    const char *fault = status == OC_OK ? NULL : judge_refusal(context, status);
    for (int output = OC_CHECK_JSON; output <= OC_CHECK_SUMMARY && check && !fault; output++)
        if (oc_check_write(context, check, output, discard, NULL) != OC_OK) fault = "a check cannot be written";
    if (check && !fault) fault = measure_arrays(context, check);
    oc_check_free(check);
    oc_settings_free(settings);
    return fault;
}

// ---- Slicing

// A byte picks a row, counted from 1; any other byte picks none. Stored cases rely on the order, so add at the end.
static const char *const CHOICES[][2] = {
    {"curved_layers", "false"},
    {"base_layers", "2"},
    {"close_lid", "true"},
    {"fill_slopes", "false"},
    {"nozzle_length", "4"},
    {"bead_width", "3"},
    {"hops", "false"},
    {"spiral", "false"},
    {"supports", "true"},
    {"partial_supports", "true"},
    {"up", "auto"},
    {"up", "x"},
    {"rotate_x", "35"},
    {"scale", "0.1"},
    {"scale", "2"},
    {"modelled_wall", "outer"},
    {"modelled_wall", "both"},
    {"bead_position", "inside"},
    {"wall_beads", "2"},
    {"even_thickness", "true"},
    {"texture", "weave"},
    {"texture", "ripple"},
    {"texture", "bumps"},
    {"texture", "ribs"},
    {"prime_loops", "2"},
    {"lead_in", "30"},
    {"brim_loops", "2"},
    {"ease_length", "10"},
    {"retraction", "2"},
    {"longest_connection", "0"},
    {"carriage_radius", "15"},
    {"relax", "false"},
    {"read_solids", "wall"},
    {"read_solids", "body"},
    {"hold_leaning", "true"},
    {"modelled_floor", "false"},
    {"infill", "ribs"},
    {"infill", "honeycomb"},
    {"first_layer_height", "0.6"},
};

static oc_status decode_mesh(oc_context *context, const unsigned char *at, size_t size, oc_model **model) {
    enum { MAX_CORNERS = 3 * 600 };
    double vertices[3 * UINT8_MAX];
    uint32_t corners[MAX_CORNERS];
    size_t vertex_count = at[0] < (size - 1) / 3 ? at[0] : (size - 1) / 3, corner_count = 0, next = 1;
    for (size_t i = 0; i < 3 * vertex_count; i++) vertices[i] = at[next++] * SLICE_STEP_MM;
    while (vertex_count && next < size && corner_count < MAX_CORNERS)
        corners[corner_count++] = at[next++] % vertex_count;
    return oc_model_from_arrays(context, vertices, vertex_count, corners, corner_count / 3, model);
}

static const char *slice_model(oc_context *context, const oc_model *model, const oc_settings *settings) {
    oc_plan *plan;
    oc_status status = oc_slice(context, model, settings, &plan);
    if (status == OC_ERROR_UNSAFE) return "the planner made a toolpath that the replay refused";
    if (status != OC_OK) return judge_refusal(context, status);
    const char *fault = NULL;
    double paths = 0, bound = 0, volume = 0;
    for (int output = OC_PLAN_GCODE; output <= OC_PLAN_SUMMARY && !fault; output++)
        if (oc_plan_write(context, plan, output, discard, NULL) != OC_OK) fault = "a plan cannot be written";
    if (!fault && (oc_plan_figure(context, plan, "paths", &paths) != OC_OK ||
                   oc_plan_figure(context, plan, "lower_bound", &bound) != OC_OK ||
                   oc_plan_figure(context, plan, "volume_mm3", &volume) != OC_OK))
        fault = "a plan lacks a figure";
    if (!fault && bound > paths) fault = "the lower bound is above the number of paths";
    if (!fault && !(isfinite(volume) && volume >= 0)) fault = "the volume is negative or not finite";
    oc_plan_free(plan);
    return fault;
}

static const char *run_slice(oc_context *context, Bytes input) {
    if (input.size <= SLICE_SETTING_BYTES) return NULL;
    const unsigned char *bytes = (const unsigned char *)input.at;
    oc_model *model;
    oc_status status = decode_mesh(context, bytes + SLICE_SETTING_BYTES, input.size - SLICE_SETTING_BYTES, &model);
    if (status != OC_OK) return judge_refusal(context, status);
    oc_settings *settings;
    status = oc_settings_open(context, "reference-clay", &settings);
    for (int i = 0; i < SLICE_SETTING_BYTES && status == OC_OK; i++)
        if (bytes[i] >= 1 && bytes[i] <= COUNT_OF(CHOICES))
            status = oc_settings_set(context, settings, CHOICES[bytes[i] - 1][0], CHOICES[bytes[i] - 1][1]);
    const char *fault = status == OC_OK ? judge_mesh(&model->model.mesh) : "a setting was refused";
    if (!fault) fault = slice_model(context, model, settings);
    oc_settings_free(settings);
    oc_model_free(model);
    return fault;
}

const FuzzTarget fuzz_targets[] = {{"stl", run_stl},         {"obj", read_model},    {"ply", run_ply},
                                   {"off", run_off},         {"3mf", run_3mf},       {"3mf_xml", run_3mf_xml},
                                   {"profile", run_profile}, {"gcode", run_gcode},   {"slice", run_slice},
                                   {"pot", run_pot},         {"svg", run_svg},       {"picture", run_picture},
                                   {"project", run_project}, {"import", run_import}, {NULL, NULL}};

const FuzzTarget *fuzz_target(const char *name) {
    for (const FuzzTarget *target = fuzz_targets; target->name; target++)
        if (strcmp(target->name, name) == 0) return target;
    return NULL;
}
