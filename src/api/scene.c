// The public calls on pictures, scenes and projects.
#include "api/handles.h"
#include "project/project.h"
#include "project/svg.h"

struct oc_picture {
    Arena *arena;
    Picture picture;
    Bytes file;
};

struct oc_scene {
    Arena *arena;
    Project project;
};

// The arguments of any call here.
typedef struct {
    oc_scene *scene;
    const oc_model *model;
    const oc_picture *picture;
    const char *name, *value;
    Bytes bytes;
    int index;
    oc_picture **new_picture;
    oc_scene **new_scene;
    oc_settings **new_settings;
} SceneCall;

static oc_status refuse_null(const Task *task, const char *function) {
    return FAIL(task, OC_ERROR_USAGE, "an argument of %s is NULL; pass all that it needs", function);
}

// ---- Pictures and drawings

static oc_status read_picture(const Task *task, void *data) {
    const SceneCall *call = data;
    if (!call->new_picture || (call->bytes.size && !call->bytes.at)) return refuse_null(task, "oc_picture_read");
    oc_picture *handle = NEW(task->arena, oc_picture, 1);
    handle->arena = task->arena;
    TRY(picture_read(task, call->bytes, &handle->picture));
    handle->file = (Bytes){COPY(task->arena, char, call->bytes.at, call->bytes.size), call->bytes.size};
    *call->new_picture = handle;
    return OC_OK;
}

oc_status oc_picture_read(oc_context *context, const void *bytes, size_t size, oc_picture **picture) {
    if (picture) *picture = NULL;
    return api_create(context, read_picture, &(SceneCall){.bytes = {bytes, size}, .new_picture = picture});
}

void oc_picture_free(oc_picture *picture) {
    if (picture) arena_free(picture->arena);
}

static oc_status write_outline(const Task *task, const void *handle, int output, Writer *writer) {
    const Bytes *svg = handle;
    (void)output;
    return svg->size && !svg->at ? refuse_null(task, "oc_svg_outline") : write_svg_outline(task, *svg, writer);
}

oc_status oc_svg_outline(oc_context *context, const void *bytes, size_t size, oc_sink sink, void *user) {
    return api_write(context, write_outline, &(Bytes){bytes, size}, 0, sink, user);
}

// ---- Making a scene

static oc_status make_scene(const Task *task, void *data) {
    const SceneCall *call = data;
    if (!call->new_scene) return refuse_null(task, "oc_scene_new");
    *call->new_scene = COPY(task->arena, oc_scene, &(oc_scene){.arena = task->arena}, 1);
    return OC_OK;
}

oc_status oc_scene_new(oc_context *context, oc_scene **scene) {
    if (scene) *scene = NULL;
    return api_create(context, make_scene, &(SceneCall){.new_scene = scene});
}

void oc_scene_free(oc_scene *scene) {
    if (scene) arena_free(scene->arena);
}

typedef struct {
    CallBody body;
    SceneCall call;
} SceneChange;

// What a change allocates must last as long as the scene.
static oc_status change_scene(const Task *task, void *data) {
    SceneChange *change = data;
    if (!change->call.scene) return FAIL(task, OC_ERROR_USAGE, "the scene is NULL; make one with oc_scene_new");
    return task_run(&(Task){change->call.scene->arena, 1, task->journal}, change->body, &change->call);
}

static oc_status add_model(const Task *task, void *data) {
    const SceneCall *call = data;
    Scene *scene = &call->scene->project.scene;
    if (!call->model || !call->name || (call->bytes.size && !call->bytes.at)) return refuse_null(task, "oc_scene_add");
    if (scene->count == MAX_SCENE_MODELS)
        return FAIL(task, OC_ERROR_LIMIT, "the job is past the limit of %d models; print fewer at once",
                    MAX_SCENE_MODELS);
    SceneModel model = {&call->model->model, text_one_line(task->arena, call->name), .file = call->bytes};
    PUSH(task->arena, *scene, model);
    return OC_OK;
}

oc_status oc_scene_add(oc_context *context, oc_scene *scene, const oc_model *model, const char *name, const void *bytes,
                       size_t size) {
    return api_call(context, change_scene,
                    &(SceneChange){add_model, {scene, model, .name = name, .bytes = {bytes, size}}});
}

static oc_status check_index(const Task *task, const oc_scene *scene, int index) {
    if (index >= 0 && index < scene->project.scene.count) return OC_OK;
    return FAIL(task, OC_ERROR_USAGE, "the scene has no model %d; it has %d, counted from 0", index,
                scene->project.scene.count);
}

static oc_status set_own(const Task *task, void *data) {
    const SceneCall *call = data;
    if (!call->name || !call->value) return refuse_null(task, "oc_scene_set");
    TRY(check_index(task, call->scene, call->index));
    return scene_model_set(task, &call->scene->project.scene.at[call->index], call->name, call->value);
}

oc_status oc_scene_set(oc_context *context, oc_scene *scene, int index, const char *name, const char *value) {
    return api_call(context, change_scene,
                    &(SceneChange){set_own, {scene, .name = name, .value = value, .index = index}});
}

static oc_status set_picture(const Task *task, void *data) {
    const SceneCall *call = data;
    Project *project = &call->scene->project;
    project->picture_name = text_one_line(task->arena, call->name ? call->name : "picture");
    project->picture = call->picture ? &call->picture->picture : NULL;
    project->picture_file = call->picture ? call->picture->file : (Bytes){0};
    return OC_OK;
}

oc_status oc_scene_set_picture(oc_context *context, oc_scene *scene, const oc_picture *picture, const char *name) {
    return api_call(context, change_scene, &(SceneChange){set_picture, {scene, .picture = picture, .name = name}});
}

// ---- Using a scene

const Project *scene_project(const oc_scene *scene) { return &scene->project; }

typedef struct {
    const oc_scene *scene;
    const oc_settings *settings;
    oc_plan **plan;
} SceneJob;

static oc_status slice_scene(const Task *task, void *data) {
    const SceneJob *job = data;
    if (!job->scene || !job->settings || !job->plan) return refuse_null(task, "oc_slice_scene");
    return slice_project(task, NULL, &job->scene->project, job->settings, job->plan);
}

oc_status oc_slice_scene(oc_context *context, const oc_scene *scene, const oc_settings *settings, oc_plan **plan) {
    if (plan) *plan = NULL;
    return api_create(context, slice_scene, &(SceneJob){scene, settings, plan});
}

static oc_status write_layout(const Task *task, const Scene *scene, const Settings *settings, Writer *writer) {
    Placement placement;
    TRY(lay_out_scene(task, scene, settings, &placement));
    Json root = json_new(task->arena);
    json_placed_models(root, &placement);
    return json_finish(task, root, writer);
}

static oc_status write_scene(const Task *task, const void *handle, int output, Writer *writer) {
    const SceneJob *job = handle;
    if (!job->scene || (!job->settings && output != OC_SCENE_JSON)) return refuse_null(task, "oc_scene_write");
    const Project *project = &job->scene->project;
    switch (output) {
    case OC_SCENE_JSON: return project_describe(task, project, writer);
    case OC_SCENE_LAYOUT: return write_layout(task, &project->scene, &job->settings->values, writer);
    case OC_SCENE_PROJECT: return project_write(task, project, &job->settings->values, writer);
    default: return FAIL(task, OC_ERROR_USAGE, "a scene has no output %d; pass an oc_scene_output", output);
    }
}

oc_status oc_scene_write(oc_context *context, const oc_scene *scene, const oc_settings *settings,
                         oc_scene_output output, oc_sink sink, void *user) {
    return api_write(context, write_scene, &(SceneJob){scene, settings, NULL}, (int)output, sink, user);
}

static oc_status write_scene_file(const Task *task, const void *handle, int index, Writer *writer) {
    const oc_scene *scene = handle;
    if (!scene) return refuse_null(task, "oc_scene_write_file");
    if (index != OC_SCENE_PICTURE) TRY(check_index(task, scene, index));
    Bytes file = index == OC_SCENE_PICTURE ? scene->project.picture_file : scene->project.scene.at[index].file;
    if (!file.size) return FAIL(task, OC_ERROR_USAGE, "the scene was not given that file; add it with its bytes");
    write_bytes(writer, file.at, file.size);
    return OC_OK;
}

oc_status oc_scene_write_file(oc_context *context, const oc_scene *scene, int index, oc_sink sink, void *user) {
    return api_write(context, write_scene_file, scene, index, sink, user);
}

// ---- Projects

bool oc_is_project(const void *bytes, size_t size) { return bytes && is_project((Bytes){bytes, size}); }

typedef struct {
    const Settings *values;
    oc_settings **settings;
} Adoption;

static oc_status adopt_settings(const Task *task, void *data) {
    const Adoption *adoption = data;
    oc_settings settings = {.arena = task->arena, .values = settings_copy(task->arena, adoption->values)};
    *adoption->settings = COPY(task->arena, oc_settings, &settings, 1);
    return OC_OK;
}

static oc_status read_project(const Task *task, void *data) {
    const SceneCall *call = data;
    if (!call->new_scene || !call->new_settings || (call->bytes.size && !call->bytes.at))
        return refuse_null(task, "oc_project_read");
    oc_scene *scene = NEW(task->arena, oc_scene, 1);
    scene->arena = task->arena;
    Settings values;
    TRY(project_read(task, call->bytes, &scene->project, &values));
    // The settings get an arena of their own, so that either handle may be freed first.
    Arena *arena = arena_new();
    if (!arena) return FAIL(task, OC_ERROR_MEMORY, "out of memory; close other programs");
    oc_status status =
        task_run(&(Task){arena, 1, task->journal}, adopt_settings, &(Adoption){&values, call->new_settings});
    if (status == OC_OK)
        *call->new_scene = scene;
    else
        arena_free(arena);
    return status;
}

oc_status oc_project_read(oc_context *context, const void *bytes, size_t size, oc_scene **scene,
                          oc_settings **settings) {
    if (scene) *scene = NULL;
    if (settings) *settings = NULL;
    return api_create(context, read_project,
                      &(SceneCall){.bytes = {bytes, size}, .new_scene = scene, .new_settings = settings});
}
