// The public calls on models.
#include "mesh/model.h"
#include "api/handles.h"

typedef struct {
    enum { FROM_FILE, FROM_BYTES, FROM_ARRAYS } source;
    const char *path;
    const void *bytes;
    size_t size;
    const double *vertices;
    const uint32_t *triangles;
    size_t vertex_count, triangle_count;
    oc_model **model;
} ModelCall;

static oc_status load_model(const Task *task, const ModelCall *call, Model *model) {
    if ((call->size && !call->bytes) || (call->vertex_count && !call->vertices) ||
        (call->triangle_count && !call->triangles))
        return FAIL(task, OC_ERROR_USAGE, "the model's data is NULL; pass a pointer to it");
    if (call->source == FROM_FILE) return model_open(task, call->path, model);
    if (call->source == FROM_BYTES) return model_read(task, call->bytes, call->size, model);
    return model_from_arrays(task, call->vertices, call->vertex_count, call->triangles, call->triangle_count, model);
}

static oc_status make_model(const Task *task, void *data) {
    const ModelCall *call = data;
    if (!call->model) return FAIL(task, OC_ERROR_USAGE, "the place for the model is NULL; pass a pointer's address");
    oc_model *handle = NEW(task->arena, oc_model, 1);
    handle->arena = task->arena;
    TRY(load_model(task, call, &handle->model));
    task_stage(task, "done", 1);
    *call->model = handle;
    return OC_OK;
}

static oc_status create_model(oc_context *context, ModelCall call, oc_model **model) {
    if (model) *model = NULL;
    call.model = model;
    return api_create(context, make_model, &call);
}

oc_status oc_model_open(oc_context *context, const char *path, oc_model **model) {
    return create_model(context, (ModelCall){.source = FROM_FILE, .path = path}, model);
}

oc_status oc_model_read(oc_context *context, const void *bytes, size_t size, oc_model **model) {
    return create_model(context, (ModelCall){.source = FROM_BYTES, .bytes = bytes, .size = size}, model);
}

oc_status oc_model_from_arrays(oc_context *context, const double *vertices, size_t vertex_count,
                               const uint32_t *triangles, size_t triangle_count, oc_model **model) {
    ModelCall call = {.source = FROM_ARRAYS,
                      .vertices = vertices,
                      .triangles = triangles,
                      .vertex_count = vertex_count,
                      .triangle_count = triangle_count};
    return create_model(context, call, model);
}

void oc_model_free(oc_model *model) {
    if (model) arena_free(model->arena);
}

static oc_status write_model(const Task *task, const void *handle, int output, Writer *writer) {
    if (!handle) return FAIL(task, OC_ERROR_USAGE, "the model is NULL; read one with oc_model_open");
    const Model *model = &((const oc_model *)handle)->model;
    switch (output) {
    case OC_MODEL_JSON: return write_model_json(task, writer, model);
    case OC_MODEL_SUMMARY: write_model_summary(task, writer, model); return OC_OK;
    case OC_MODEL_STL: write_stl(writer, &model->mesh); return OC_OK;
    default: return FAIL(task, OC_ERROR_USAGE, "a model has no output %d; pass an oc_model_output", output);
    }
}

oc_status oc_model_write(oc_context *context, const oc_model *model, oc_model_output output, oc_sink sink, void *user) {
    return api_write(context, write_model, model, (int)output, sink, user);
}
