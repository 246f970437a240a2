// Turns the operands of slice into a scene: models, or a project and any more models.
#include "program.h"

#include <cjson/cJSON.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { PIECE_SIZE = 1 << 16, PROJECT_HEAD = 64, MAX_FILE_MIB = 1024 };

bool read_file(const char *path, Text *text) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return complain("cannot read %s: %s; check the name, and that you may read the file", path, strerror(errno));
    struct stat facts;
    bool too_large = fstat(fileno(file), &facts) == 0 && facts.st_size >> 20 >= MAX_FILE_MIB;
    bool has_room = text_append(text, "", 0);
    char piece[PIECE_SIZE];
    for (size_t got; has_room && !too_large && (got = fread(piece, 1, sizeof piece, file)) > 0;) {
        has_room = text_append(text, piece, got);
        too_large = text->size >> 20 >= MAX_FILE_MIB;
    }
    int error = ferror(file) ? errno : has_room ? 0 : ENOMEM;
    fclose(file);
    if (too_large) return complain("%s is larger than the limit of %d MiB; use a smaller file", path, MAX_FILE_MIB);
    return !error || complain("cannot read %s: %s; name a file that you may read", path, strerror(error));
}

// A pipe cannot be read twice, so only a plain file is looked into.
bool names_project(const char *path) {
    const char *dot = strrchr(path, '.');
    struct stat facts;
    if (dot && strcasecmp(dot, ".onecoil") == 0) return true;
    FILE *file = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rb") : NULL;
    if (!file) return false;
    char head[PROJECT_HEAD];
    size_t size = fread(head, 1, sizeof head, file);
    fclose(file);
    return oc_is_project(head, size);
}

bool succeeded_in(Program *program, const char *path, oc_status status) {
    if (status == OC_ERROR_MEMORY) program->failure = EXIT_UNPRINTABLE;
    return status == OC_OK || (!is_interrupted() && complain("%s: %s", path, oc_context_error(program->context)));
}

bool open_model(Program *program, const char *path, oc_model **model) {
    if (names_project(path))
        return complain("%s is a project, which only slice takes, as its first file; give a model here", path);
    return succeeded(program, oc_model_open(program->context, path, model));
}

// Frees the text. Returns NULL on failure.
static cJSON *parse_output(Program *program, oc_status status, Text *text) {
    cJSON *json = succeeded(program, status) ? cJSON_Parse(text->at) : NULL;
    if (status == OC_OK && !json) complain("out of memory; close other programs");
    free(text->at);
    return json;
}

// Opens the printer of -p, and carries over from the project what belongs to the piece.
static bool change_printer(Program *program) {
    oc_context *context = program->context;
    oc_settings *saved = program->settings;
    program->settings = NULL;
    Text text = {0};
    cJSON *table =
        parse_output(program, oc_settings_write(context, NULL, OC_SETTINGS_TABLE, text_append, &text), &text);
    bool done = table && open_printer(program, program->arguments.values[OPTION_PRINTER]);
    for (const cJSON *row = done ? cJSON_GetObjectItem(table, "settings")->child : NULL; row && done; row = row->next) {
        const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(row, "name")), *value;
        if (strcmp(cJSON_GetStringValue(cJSON_GetObjectItem(row, "scope")), "piece") != 0) continue;
        done = succeeded(program, oc_settings_get(context, saved, name, &value)) &&
               succeeded(program, oc_settings_set(context, program->settings, name, value));
    }
    cJSON_Delete(table);
    oc_settings_free(saved);
    return done;
}

static bool open_project(Program *program, const char *path) {
    oc_context *context = program->context;
    Text file = {0}, text = {0};
    bool done =
        read_file(path, &file) &&
        succeeded_in(program, path, oc_project_read(context, file.at, file.size, &program->scene, &program->settings));
    free(file.at);
    if (!done) return false;
    cJSON *scene =
        parse_output(program, oc_scene_write(context, program->scene, NULL, OC_SCENE_JSON, text_append, &text), &text);
    if (!scene) return false;
    program->project_models = cJSON_GetArraySize(cJSON_GetObjectItem(scene, "models"));
    cJSON_Delete(scene);
    return !program->arguments.values[OPTION_PRINTER] || change_printer(program);
}

// A project of a scene needs each file's bytes. Otherwise the library reads the file, and lets go of it sooner.
static bool add_model(Program *program, int number) {
    const Arguments *arguments = &program->arguments;
    const char *path = claim_input(program, arguments->operands[number]);
    int first = 0;
    while (strcmp(arguments->operands[first], arguments->operands[number]) != 0) first++;
    Input *input = &program->inputs[first];
    if (!input->model && arguments->values[OPTION_SAVE_PROJECT] && !names_project(path)) {
        if (!read_file(path, &input->file) ||
            !succeeded_in(program, path,
                          oc_model_read(program->context, input->file.at, input->file.size, &input->model)))
            return false;
    }
    return (input->model || open_model(program, path, &input->model)) &&
           succeeded(program, oc_scene_add(program->context, program->scene, input->model, base_name(path),
                                           input->file.at, input->file.size));
}

static bool add_picture(Program *program, const char *path) {
    Text file = {0};
    bool done = read_file(path, &file) &&
                succeeded_in(program, path, oc_picture_read(program->context, file.at, file.size, &program->picture));
    free(file.at);
    return done && succeeded(program,
                             oc_scene_set_picture(program->context, program->scene, program->picture, base_name(path)));
}

bool load_scene_settings(Program *program) {
    const Arguments *arguments = &program->arguments;
    const char *picture = arguments->values[OPTION_PICTURE], *printer = arguments->values[OPTION_PRINTER];
    for (int i = 1; i < arguments->operand_count; i++) claim_input(program, arguments->operands[i]);
    if (picture) files_protect(&program->files, picture);
    const char *first = claim_input(program, arguments->operands[0]);
    if (names_project(first)) {
        if (!open_project(program, first)) return false;
    } else if (!printer) {
        return complain("slice needs a printer: add -p with a name from 'onecoil printers', or with an INI profile");
    } else if (!open_printer(program, printer) ||
               !succeeded(program, oc_scene_new(program->context, &program->scene))) {
        return false;
    }
    if (picture && strcmp(setting(program, "texture"), "lithophane") != 0 && !set(program, "texture", "picture"))
        return false;
    return finish_print_settings(program,
                                 *setting(program, "model_name") && program->project_models ? NULL : base_name(first));
}

// A change such as 2:height=80 is for the second model alone.
static bool change_one_model(Program *program, const char *change, int count) {
    char *name;
    long number = strtol(change, &name, 10);
    if (number < 1 || number > count)
        return complain("--set %s names no model; the job has %d, counted from 1", change, count);
    const char *equals = strchr(name, '=');
    name = format_new("%.*s", (int)(equals - name - 1), name + 1);
    bool done =
        name && succeeded(program, oc_scene_set(program->context, program->scene, (int)number - 1, name, equals + 1));
    free(name);
    return done;
}

bool load_scene_files(Program *program) {
    const Arguments *arguments = &program->arguments;
    int first = names_project(arguments->operands[0]),
        count = program->project_models + arguments->operand_count - first;
    if (arguments->values[OPTION_PICTURE] && !add_picture(program, arguments->values[OPTION_PICTURE])) return false;
    for (int i = first; i < arguments->operand_count; i++)
        if (!add_model(program, i)) return false;
    for (int i = 0; i < arguments->change_count; i++)
        if (is_for_one_model(arguments->changes[i]) && !change_one_model(program, arguments->changes[i], count))
            return false;
    program->has_read_models = true;
    return true;
}
