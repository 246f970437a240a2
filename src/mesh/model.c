// From bytes to a model: tell the format by content, read a soup, and repair it.
#include "mesh/model.h"

#include "mesh/formats/binary_stl.h"
#include "mesh/formats/formats.h"
#include "mesh/pot/pot.h"

static oc_status read_soup(const Task *task, Bytes bytes, Soup *soup) {
    if (bytes.size == 0) return FAIL(task, OC_ERROR_FORMAT, "the file is empty; export or download the model again");
    if (is_3mf(bytes)) return read_3mf(task, bytes, soup);
    if (is_pot(bytes)) return read_pot(task, bytes, soup);
    if (!is_ply(bytes) && is_binary_stl(bytes)) return read_binary_stl(task, bytes, soup);
    if (text_is_wide(bytes)) bytes = text_decode(task->arena, bytes);
    if (is_pot(bytes)) return read_pot(task, bytes, soup);
    if (is_ply(bytes)) return read_ply(task, bytes, soup);
    if (is_text_stl(bytes)) return read_text_stl(task, bytes, soup);
    if (is_off(bytes)) return read_off(task, bytes, soup);
    if (is_obj(bytes)) return read_obj(task, bytes, soup);
    return FAIL(task, OC_ERROR_FORMAT, "this is not a whole STL, OBJ, PLY, OFF or 3MF file; export the model as one");
}

static Plate finish_plate(const Task *task, const Soup *soup) {
    const Mesh mesh = soup_mesh(soup);
    Plate plate = {.number = soup->plate,
                   .name = soup->plate_name ? arena_string(task->arena, soup->plate_name) : NULL,
                   .triangles_read = soup->triangles_drawn ? soup->triangles_drawn : mesh.triangle_count,
                   .box_read = box_empty()};
    Arena *scratch = arena_child(task->arena);
    bool *is_used = NEW(scratch, bool, mesh.vertex_count);
    for (int c = 0; c < soup->corners.count; c++) is_used[mesh.corners[c]] = true;
    for (int v = 0; v < mesh.vertex_count; v++)
        if (is_used[v]) plate.box_read = box_add(plate.box_read, mesh.vertices[v]);
    arena_free(scratch);
    plate.mesh = mesh_repair_and_count(task, &mesh, &plate.repairs);
    return plate;
}

// `input` holds the file and the reader's working memory. It is freed first, since repair needs as much again.
static oc_status finish_model(const Task *task, Arena *input, Soup *soup, Model *model) {
    arena_free(input);
    if (soup->polygons.count) TRY(soup_cut_polygons(task, soup));
    const ReadingNotes notes = soup->notes;
    *model = (Model){.format = soup->format,
                     .states_unit = soup->states_unit,
                     .left_out = notes.unprinted + notes.negatives + notes.off_plate,
                     .notes = notes};
    task_stage(task, "repairing", 0.4);
    for (const Soup *plate = soup; plate; plate = plate->next_plate)
        if (plate->corners.count) PUSH(task->arena, model->plates, finish_plate(task, plate));
    if (!model->plates.count)
        return FAIL(task, OC_ERROR_FORMAT,
                    "the file holds no faces; export the model as a mesh, not as points, curves or NURBS");
    const Plate *first = &model->plates.at[0];
    model->mesh = first->mesh, model->repairs = first->repairs;
    model->triangles_read = first->triangles_read, model->box_read = first->box_read;
    arena_free(soup->arena);
    return OC_OK;
}

oc_status model_open(const Task *task, const char *path, Model *model) {
    task_stage(task, "reading", 0);
    Task input = task_scratch(task);
    Soup soup = soup_new(task);
    bool is_read;
    oc_status status = stream_binary_stl(&input, path, &soup, &is_read);
    if (!is_read && status != OC_OK) return status;
    if (!is_read) {
        Bytes bytes;
        TRY(file_read(&input, path, MAX_MODEL_BYTES, &bytes));
        status = read_soup(&input, bytes, &soup);
    }
    if (status == OC_OK) status = finish_model(task, input.arena, &soup, model);
    if (status == OC_OK) return OC_OK;
    return FAIL(task, status, "%s: %s", text_one_line(task->arena, path), task->journal->error);
}

oc_status model_read(const Task *task, const void *bytes, size_t size, Model *model) {
    if (size > MAX_MODEL_BYTES)
        return FAIL(task, OC_ERROR_LIMIT, "the model is larger than the limit of %d MiB; use a smaller file",
                    MAX_MODEL_BYTES >> 20);
    task_stage(task, "reading", 0);
    Task input = task_scratch(task);
    Soup soup = soup_new(task);
    TRY(read_soup(&input, (Bytes){bytes, size}, &soup));
    return finish_model(task, input.arena, &soup, model);
}

oc_status model_from_arrays(const Task *task, const double *vertices, size_t vertex_count, const uint32_t *triangles,
                            size_t triangle_count, Model *model) {
    TRY(check_model_counts(task, vertex_count, triangle_count));
    Soup soup = soup_new(task);
    soup.format = "arrays";
    for (size_t v = 0; v < vertex_count; v++) {
        const double *p = vertices + 3 * v;
        TRY_AT(task, "vertex", v, soup_add_vertex(task, &soup, (Vec3){p[0], p[1], p[2]}));
    }
    for (size_t t = 0; t < triangle_count; t++) {
        for (int k = 0; k < 3; k++)
            TRY_AT(task, "triangle", t, soup_add_corner(task, &soup, triangles[3 * t + k], soup.vertices.count));
        TRY(soup_end_face(task, &soup));
    }
    return finish_model(task, NULL, &soup, model);
}
