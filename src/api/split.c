// The public calls that split a model, and the files that say how its parts fit together.
#include "split/split.h"

#include "api/handles.h"
#include "base/notices.h"
#include "geometry/turn.h"
#include "geometry/vec_json.h"
#include "output/picture.h"
#include "place/survey.h"

#include <stdio.h>

static const double EXPLODED = 0.35; // how much further from the middle the picture draws each part

struct oc_parts {
    Arena *arena;
    Settings settings;
    Split split;
};

typedef struct {
    const oc_model *model;
    const oc_settings *settings;
    oc_parts **parts;
} SplitCall;

static oc_status run_split(const Task *task, void *data) {
    const SplitCall *call = data;
    if (!call->model || !call->settings || !call->parts)
        return FAIL(task, OC_ERROR_USAGE, "oc_split needs a model, settings and a place for the parts; one is NULL");
    oc_parts *parts = NEW(task->arena, oc_parts, 1);
    parts->arena = task->arena;
    parts->settings = settings_copy(task->arena, &call->settings->values);
    const Mesh *mesh;
    TRY(model_plate(task, &call->model->model, call->settings->values.plate, &mesh));
    TRY(split_model(task, mesh, &call->settings->values, &parts->split));
    *call->parts = parts;
    return OC_OK;
}

oc_status oc_split(oc_context *context, const oc_model *model, const oc_settings *settings, oc_parts **parts) {
    if (parts) *parts = NULL;
    return api_create(context, run_split, &(SplitCall){model, settings, parts});
}

void oc_parts_free(oc_parts *parts) {
    if (parts) arena_free(parts->arena);
}

int oc_parts_count(const oc_parts *parts) { return parts ? parts->split.parts.count : 0; }

static oc_status write_part(const Task *task, const void *handle, int index, Writer *writer) {
    const oc_parts *parts = handle;
    if (!parts || index < 0 || index >= parts->split.parts.count)
        return FAIL(task, OC_ERROR_USAGE, "there is no part %d; oc_parts_count gives %d", index, oc_parts_count(parts));
    const SplitPart *part = &parts->split.parts.at[index];
    Mesh placed = mesh_moved(task->arena, &part->mesh, &part->onto);
    write_stl(writer, &placed);
    return OC_OK;
}

oc_status oc_parts_write_stl(oc_context *context, const oc_parts *parts, int index, oc_sink sink, void *user) {
    return api_write(context, write_part, parts, index, sink, user);
}

static Vec3 size_on_bed(const SplitPart *part) {
    return box_size(moved_box(part->mesh.vertices, part->mesh.vertex_count, &part->onto));
}

static void describe_part(Json json, const SplitPart *part, int number) {
    char file[32];
    (void)snprintf(file, sizeof file, "part-%d.stl", number);
    Transform back = transform_undone(&part->onto);
    json_number(json, "number", number);
    json_text(json, "file", file);
    json_number(json, "triangles", part->mesh.triangle_count);
    json_measure(json, "area_mm2", mesh_area(&part->mesh));
    json_point(json, "size", size_on_bed(part));
    json_transform(json, "to_assembly", &back);
    json_number(json, "paths", part->proof.paths);
    json_number(json, "pauses", part->proof.pauses);
    json_measure(json, "minutes", part->proof.minutes);
    json_measure(json, "volume_mm3", part->proof.volume_mm3);
    json_measure(json, "support_mm3", part->proof.support_mm3);
    json_measure(json, "blocked_mm", part->proof.blocked_mm);
    json_measure(json, "lean_mm", part->proof.lean_mm);
    Json set = json_object(json, "set");
    if (part->omits_base) json_text(set, "base_layers", "0");
}

static oc_status write_json(const Task *task, const Split *split, Writer *writer) {
    Json root = json_new(task->arena);
    json_transform(root, "model_to_assembly", &split->assembly);
    Json parts = json_array(root, "parts"), seams = json_array(root, "seams"), warnings = json_array(root, "warnings");
    for (int i = 0; i < split->parts.count; i++) describe_part(json_object(parts, NULL), &split->parts.at[i], i + 1);
    for (int i = 0; i < split->seams.count; i++) {
        const Seam *seam = &split->seams.at[i];
        Json json = json_object(seams, NULL), pair = json_array(json, "parts");
        json_number(pair, NULL, seam->a + 1);
        json_number(pair, NULL, seam->b + 1);
        json_measure(json, "length_mm", seam->length_mm);
        json_point(json, "centre", seam->centre);
    }
    json_notices(root, &split->notices, false);
    for (int i = 0; i < split->notices.count; i++) {
        if (split->notices.at[i].severity == SEVERITY_INFO) continue;
        Json json = json_object(warnings, NULL);
        json_text(json, "code", split->notices.at[i].code);
        json_text(json, "message", split->notices.at[i].message);
    }
    return json_finish(task, root, writer);
}

static void write_summary(const Split *split, Writer *writer) {
    if (split->parts.count == 1)
        write_text(writer, "The model prints whole: 1 part.\n");
    else
        write_format(writer, "%d parts, numbered from the bottom up.\n", split->parts.count);
    for (int i = 0; i < split->parts.count; i++) {
        const Proof *proof = &split->parts.at[i].proof;
        Vec3 size = size_on_bed(&split->parts.at[i]);
        write_format(writer, "Part %d: %.0f × %.0f × %.0f mm, %d path%s, ", i + 1, size.x, size.y, size.z, proof->paths,
                     proof->paths == 1 ? "" : "s");
        if (proof->support_mm3 > 0)
            write_format(writer, "slice it with --supports (%.1f cm³)", proof->support_mm3 / 1000);
        else
            write_text(writer, "no supports");
        if (split->parts.at[i].omits_base) write_text(writer, "; keep its seam open with --set base_layers=0");
        for (int s = 0, joins = 0; s < split->seams.count; s++) {
            const Seam *seam = &split->seams.at[s];
            if (seam->a == i || seam->b == i)
                write_format(writer, "%s %d", joins++ ? "," : "; joins", seam->a + seam->b - i + 1);
        }
        write_text(writer, "\n");
    }
    write_notices(writer, &split->notices);
}

static void write_picture(const Task *task, const Split *split, const Settings *settings, Writer *writer) {
    Mesh *meshes = NEW(task->arena, Mesh, split->parts.count);
    Box whole = box_empty();
    for (int i = 0; i < split->parts.count; i++) whole = box_join(whole, mesh_box(&split->parts.at[i].mesh));
    for (int i = 0; i < split->parts.count; i++) {
        const Mesh *mesh = &split->parts.at[i].mesh;
        Vec3 outward = vec_sub(box_centre(mesh_box(mesh)), (Vec3){0, 0, whole.lo.z});
        Transform apart = transform_shifted(transform_identity(), vec_scale(outward, EXPLODED));
        meshes[i] = mesh_moved(task->arena, mesh, &apart);
    }
    Bytes png =
        draw_meshes_from(task, meshes, split->parts.count, settings, settings->preview_width, settings->preview_height);
    write_bytes(writer, png.at, png.size);
}

static oc_status write_output(const Task *task, const void *handle, int output, Writer *writer) {
    const oc_parts *parts = handle;
    if (!parts) return FAIL(task, OC_ERROR_USAGE, "the parts are NULL; make them with oc_split");
    switch (output) {
    case OC_PARTS_JSON: return write_json(task, &parts->split, writer);
    case OC_PARTS_SUMMARY: write_summary(&parts->split, writer); return OC_OK;
    case OC_PARTS_PICTURE: write_picture(task, &parts->split, &parts->settings, writer); return OC_OK;
    default: return FAIL(task, OC_ERROR_USAGE, "%d is not an oc_parts_output", output);
    }
}

oc_status oc_parts_write(oc_context *context, const oc_parts *parts, oc_parts_output output, oc_sink sink, void *user) {
    return api_write(context, write_output, parts, (int)output, sink, user);
}
