// A ZIP archive of the files as the user gave them, after a list in JSON. Only rows of the settings table are saved,
// so a printer's address or key has no way in.
#include "project/project.h"

#include "printer/setting.h"
#include "project/archive.h"

#include <cJSON.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { ZIP_NAME_OFFSET = 30, MAX_LIST_BYTES = 4 << 20, LONGEST_FILE_NAME = 80 };

static const char LIST_NAME[] = "onecoil-project.json";
static const char *const SCOPES[] = {"printer", "material", "piece"};

bool is_project(Bytes bytes) {
    return bytes.size >= ZIP_NAME_OFFSET + strlen(LIST_NAME) && memcmp(bytes.at, "PK\3\4", 4) == 0 &&
           memcmp(bytes.at + ZIP_NAME_OFFSET, LIST_NAME, strlen(LIST_NAME)) == 0;
}

// ---- Writing

static int first_with_same_file(const Scene *scene, int index) {
    const SceneModel *model = &scene->at[index];
    int first = 0;
    while (scene->at[first].model != model->model) first++;
    return first;
}

static void json_own_settings(Json entry, const SceneModel *model) {
    Json settings = json_object(entry, "settings");
    for (int i = 0; i < model->own.count; i++) json_text(settings, model->own.at[i].name, model->own.at[i].value);
}

oc_status project_describe(const Task *task, const Project *project, Writer *writer) {
    Json root = json_new(task->arena), models = json_array(root, "models");
    for (int i = 0; i < project->scene.count; i++) {
        Json entry = json_object(models, NULL);
        json_text(entry, "name", project->scene.at[i].name);
        json_number(entry, "file", first_with_same_file(&project->scene, i));
        json_own_settings(entry, &project->scene.at[i]);
    }
    if (project->picture) json_text(root, "picture", project->picture_name);
    return json_finish(task, root, writer);
}

// The name within the archive is plain, so that unpacking it by hand is safe on any system.
static const char *add_to_archive(Arena *arena, Archive *archive, const char *name, Bytes bytes) {
    char plain[LONGEST_FILE_NAME];
    snprintf(plain, sizeof plain, "%d-%s", archive->count, name);
    for (char *c = plain; *c; c++)
        if ((unsigned char)*c > 127 || (!isalnum((unsigned char)*c) && *c != '.' && *c != '-')) *c = '_';
    PUSH(arena, *archive, (ArchivedFile){arena_string(arena, plain), bytes});
    return archive->at[archive->count - 1].name;
}

typedef struct {
    LIST(char) text;
} ListText;

static bool append_to_list(void *user, const void *bytes, size_t size) {
    ListText *list = user;
    if (size > (size_t)(list->text.capacity - list->text.count)) return false;
    memcpy(list->text.at + list->text.count, bytes, size);
    list->text.count += (int)size;
    return true;
}

// `files` has each model's name in the archive, then the picture's.
static oc_status write_list(const Task *task, const Project *project, const char **files, const Settings *settings,
                            Writer *writer) {
    const char **values = NEW(task->arena, const char *, setting_rows);
    for (int row = 0; row < setting_rows; row++)
        if (setting_table[row].kind != SETTING_GROUP && strcmp(setting_table[row].name, "timestamp") != 0)
            values[row] = setting_print(task->arena, &setting_table[row], settings);
    Json root = json_new(task->arena);
    json_number(root, "format", PROJECT_FORMAT);
    Json models = json_array(root, "models");
    for (int i = 0; i < project->scene.count; i++) {
        Json entry = json_object(models, NULL);
        json_text(entry, "name", project->scene.at[i].name);
        json_text(entry, "file", files[i]);
        json_own_settings(entry, &project->scene.at[i]);
    }
    if (project->picture) {
        Json entry = json_object(root, "picture");
        json_text(entry, "name", project->picture_name);
        json_text(entry, "file", files[project->scene.count]);
    }
    for (int scope = 0; scope < COUNT_OF(SCOPES); scope++) {
        Json group = json_object(root, SCOPES[scope]);
        for (int row = 0; row < setting_rows; row++)
            if (values[row] && strcmp(setting_scope(&setting_table[row]), SCOPES[scope]) == 0)
                json_text(group, setting_table[row].name, values[row]);
    }
    TRY(json_finish(task, root, writer));
    return writer_finish(task, writer);
}

oc_status project_write(const Task *task, const Project *project, const Settings *settings, Writer *writer) {
    const Scene *scene = &project->scene;
    const char **files = NEW(task->arena, const char *, scene->count + 1);
    Archive archive = {0};
    PUSH(task->arena, archive, (ArchivedFile){.name = LIST_NAME});
    for (int i = 0; i < scene->count; i++) {
        const SceneModel *model = &scene->at[i];
        int first = first_with_same_file(scene, i);
        if (first == i && !model->file.size)
            return FAIL(task, OC_ERROR_USAGE,
                        "%s was added without its file's bytes, which a project needs; pass them to oc_scene_add",
                        model->name);
        files[i] = first < i ? files[first] : add_to_archive(task->arena, &archive, model->name, model->file);
    }
    if (project->picture)
        files[scene->count] = add_to_archive(task->arena, &archive, project->picture_name, project->picture_file);
    ListText list = {0};
    RESERVE(task->arena, list.text, MAX_LIST_BYTES); // now, since nothing may be allocated while JSON is written
    Writer list_writer = writer_new(task->arena, append_to_list, &list);
    TRY(write_list(task, project, files, settings, &list_writer));
    archive.at[0].bytes = (Bytes){list.text.at, (size_t)list.text.count};
    return archive_write(task, &archive, writer);
}

// ---- Reading

typedef struct {
    const cJSON *root;
    const Archive *archive;
    Project *project;
    Settings *settings;
} ListReading;

static oc_status fail_in_list(const Task *task, const char *part) {
    return FAIL(task, OC_ERROR_FORMAT, "the project's %s is missing or broken; save the project again", part);
}

static const cJSON *member(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

// A value that was edited by hand may be a bare number or flag. Returns NULL for anything else.
static const char *value_text(Arena *arena, const cJSON *value) {
    if (cJSON_IsNumber(value)) return number_print(arena, value->valuedouble);
    if (cJSON_IsBool(value)) return cJSON_IsTrue(value) ? "true" : "false";
    return cJSON_GetStringValue(value);
}

// Gives the values to the model, or if that is NULL to the settings.
static oc_status read_values(const Task *task, const cJSON *values, SceneModel *model, Settings *settings) {
    if (values && !cJSON_IsObject(values)) return fail_in_list(task, "list of settings");
    for (const cJSON *value = values ? values->child : NULL; value; value = value->next) {
        const char *text = value_text(task->arena, value);
        const Setting *setting = setting_named(value->string);
        if (!text) return fail_in_list(task, "list of settings");
        if (!setting)
            return FAIL(task, OC_ERROR_FORMAT,
                        "the project has the setting \"%.40s\", which this release lacks; update onecoil",
                        text_one_line(task->arena, value->string));
        TRY(model ? scene_model_set(task, model, setting->name, text) : setting_parse(task, setting, text, settings));
    }
    return OC_OK;
}

static oc_status find_file(const Task *task, const Archive *archive, const cJSON *entry, const char **name,
                           Bytes *bytes) {
    const char *given = cJSON_GetStringValue(member(entry, "name")),
               *path = cJSON_GetStringValue(member(entry, "file"));
    const ArchivedFile *file = given && path ? archive_find(archive, path) : NULL;
    if (!file) return fail_in_list(task, "file of a model or picture");
    *name = text_one_line(task->arena, given);
    *bytes = file->bytes;
    return OC_OK;
}

static oc_status in_file(const Task *task, const char *name, oc_status status) {
    return status == OC_OK ? OC_OK : FAIL(task, status, "%.100s: %s", name, task->journal->error);
}

static oc_status read_model_entry(const Task *task, const Archive *archive, const cJSON *entry, Scene *scene) {
    SceneModel added = {0};
    TRY(find_file(task, archive, entry, &added.name, &added.file));
    TRY(in_file(task, added.name, read_values(task, member(entry, "settings"), &added, NULL)));
    for (int i = 0; i < scene->count; i++)
        if (scene->at[i].file.at == added.file.at) added.model = scene->at[i].model;
    if (!added.model) {
        Model *model = NEW(task->arena, Model, 1);
        TRY(in_file(task, added.name, model_read(task, added.file.at, added.file.size, model)));
        added.model = model;
    }
    PUSH(task->arena, *scene, added);
    return OC_OK;
}

static oc_status read_list(const Task *task, void *data) {
    const ListReading *reading = data;
    const cJSON *root = reading->root, *models = member(root, "models"), *picture = member(root, "picture");
    Project *project = reading->project;
    double format = cJSON_GetNumberValue(member(root, "format"));
    if (format > PROJECT_FORMAT)
        return FAIL(task, OC_ERROR_FORMAT, "the project has format %g, but this release reads up to %d; update onecoil",
                    format, PROJECT_FORMAT);
    if (format != PROJECT_FORMAT || !cJSON_IsArray(models) || cJSON_GetArraySize(models) > MAX_SCENE_MODELS)
        return fail_in_list(task, "list of models");
    for (int scope = 0; scope < COUNT_OF(SCOPES); scope++)
        TRY(read_values(task, member(root, SCOPES[scope]), NULL, reading->settings));
    for (const cJSON *entry = models->child; entry; entry = entry->next)
        TRY(read_model_entry(task, reading->archive, entry, &project->scene));
    if (!picture) return OC_OK;
    TRY(find_file(task, reading->archive, picture, &project->picture_name, &project->picture_file));
    Picture *decoded = NEW(task->arena, Picture, 1);
    project->picture = decoded;
    return in_file(task, project->picture_name, picture_read(task, project->picture_file, decoded));
}

oc_status project_read(const Task *task, Bytes bytes, Project *project, Settings *settings) {
    *project = (Project){0};
    *settings = settings_default();
    if (bytes.size < 2 || memcmp(bytes.at, "PK", 2) != 0)
        return FAIL(task, OC_ERROR_FORMAT, "this is not a onecoil project; choose a .onecoil file");
    Archive archive;
    TRY(archive_read(task, bytes, &archive));
    const ArchivedFile *list = archive_find(&archive, LIST_NAME);
    if (!list || list->bytes.size > MAX_LIST_BYTES) return fail_in_list(task, LIST_NAME);
    cJSON *root = cJSON_Parse(text_decode(task->arena, list->bytes).at);
    if (!root) return fail_in_list(task, LIST_NAME);
    oc_status status = task_run(task, read_list, &(ListReading){root, &archive, project, settings});
    cJSON_Delete(root);
    return status;
}
