#include "design.h"

#include "project/archive.h"
#include "support/mesh_files.h"
#include "support/pictures.h"

#include <string.h>

#define CUP "onecoil pot 1\nhandle = 20 0\nhandle = 20 10\n"

static const char PROJECT_LIST[] =
    "{\"format\": 1, \"models\": [{\"name\": \"a\", \"file\": \"cup\", \"settings\": {\"place\": \"90,90\", \"scale\": "
    "2}},"
    "{\"name\": \"b\", \"file\": \"cup\"}], \"picture\": {\"name\": \"c\", \"file\": \"picture\"},"
    "\"printer\": {\"bed_shape\": \"round\"}, \"material\": {\"density\": 2}, \"piece\": {\"texture\": \"picture\", "
    "\"copies\": \"2\"}}";

typedef struct {
    Arena *arena;
    Buffer buffer;
} Captured;

static bool capture(void *user, const void *bytes, size_t size) {
    Captured *captured = user;
    for (size_t i = 0; i < size; i++) PUSH(captured->arena, captured->buffer, ((const char *)bytes)[i]);
    return true;
}

const char *run_svg(oc_context *context, Bytes input) {
    Captured pot = {arena_new(), {0}};
    buffer_print(pot.arena, &pot.buffer, CUP "outline = ");
    oc_status status = oc_svg_outline(context, input.at, input.size, capture, &pot);
    const char *fault =
        status == OC_OK ? fuzz_target("pot")->run(context, buffer_bytes(pot.buffer)) : judge_refusal(context, status);
    if (status == OC_OK && strstr(oc_context_error(context), "X,Y")) fault = "an outline cannot be read back";
    arena_free(pot.arena);
    return fault;
}

const char *run_picture(oc_context *context, Bytes input) {
    oc_picture *picture;
    oc_status status = oc_picture_read(context, input.at, input.size, &picture);
    oc_picture_free(picture);
    return status == OC_OK ? NULL : judge_refusal(context, status);
}

static Bytes packed_project(const Task *task, Bytes list) {
    Picture picture = white_patch(task->arena, 4, 4, 0, 0, 2, 2);
    ArchivedFile files[] = {
        {"onecoil-project.json", list}, {"cup", text_bytes(CUP)}, {"picture", png_file(task, &picture)}};
    Captured file = {task->arena, {0}};
    Writer writer = writer_new(task->arena, capture, &file);
    if (archive_write(task, &(Archive){files, COUNT_OF(files), 0}, &writer) == OC_OK)
        (void)writer_finish(task, &writer);
    return buffer_bytes(file.buffer);
}

// Saves a project that was read, and reads that.
static const char *judge_project(oc_context *context, Arena *arena, Bytes input, bool is_our_own) {
    oc_scene *scene;
    oc_settings *settings;
    oc_status status = oc_project_read(context, input.at, input.size, &scene, &settings);
    if (status != OC_OK) return is_our_own ? "a saved project cannot be read" : judge_refusal(context, status);
    Captured saved = {arena, {0}};
    status = oc_scene_write(context, scene, settings, OC_SCENE_PROJECT, capture, &saved);
    oc_scene_free(scene);
    oc_settings_free(settings);
    if (status != OC_OK) return "a project cannot be saved";
    return is_our_own ? NULL : judge_project(context, arena, buffer_bytes(saved.buffer), true);
}

const char *run_project(oc_context *context, Bytes input) {
    Journal journal = {.arena = arena_new()};
    if (!oc_is_project(input.at, input.size)) input = packed_project(&(Task){journal.arena, 1, &journal}, input);
    const char *fault = judge_project(context, journal.arena, input, false);
    arena_free(journal.arena);
    return fault;
}

void add_design_seeds(const Task *task, const char *target, Seeds *seeds) {
    static const char *const TEXTS[][2] = {
        {"pot", CUP "handle = 9,5 mm 30 corner # neck\nsection = star\nrounding = 50 %\ntwist = -40\n"},
        {"pot", CUP "outline = 0,0 9,1 4,4 8,9 -1,7\nlobes = 3\nlobe_depth = 20\nrim_waves = 2\nrim_depth = 4\n"},
        {"svg", "<svg viewBox='0 0 9 9'><defs/><g transform='matrix(1 0 1 2 3 4) rotate(9 1 1) skewX(5)'>"
                "<path d='M0 0h9v4l-1 1C7 8 6 8 5 9s-2 0-3-1q-1 0-1-1t-1-1A3 4 20 010 0z'/></g></svg>"},
        {"svg", "<svg width='9' height='9'><rect width='9' height='9' rx='1'/><circle r='2' display='none'/>"
                "<ellipse rx='2' ry='1'/><polygon points='0,0 4,0 0,4' transform='scale(2) translate(1)'/></svg>"},
        {"project", PROJECT_LIST},
    };
    for (int i = 0; i < COUNT_OF(TEXTS); i++)
        if (strcmp(target, TEXTS[i][0]) == 0) PUSH(task->arena, *seeds, text_bytes(TEXTS[i][1]));
    if (strcmp(target, "project") == 0) PUSH(task->arena, *seeds, packed_project(task, text_bytes(PROJECT_LIST)));
    if (strcmp(target, "picture") != 0) return;
    Picture picture = white_patch(task->arena, 20, 12, 3, 3, 9, 9);
    PUSH(task->arena, *seeds, png_file(task, &picture));
    PUSH(task->arena, *seeds, jpeg_file(task->arena, &picture, 1, false));
    PUSH(task->arena, *seeds, jpeg_file(task->arena, &picture, 6, true));
}
