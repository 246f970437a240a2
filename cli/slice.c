// The slice command.
#include "program.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    OptionId option;
    oc_plan_output output;
} Export;

static const Export EXPORTS[] = {
    {OPTION_OUTPUT, OC_PLAN_GCODE},
    {OPTION_SUPPORTS, OC_PLAN_SUPPORT_GCODE},
    {OPTION_SUPPORTS_STL, OC_PLAN_SUPPORT_STL},
    {OPTION_REPORT, OC_PLAN_REPORT},
    {OPTION_PREVIEW, OC_PLAN_PREVIEW},
    {OPTION_POLYLINES, OC_PLAN_POLYLINES},
};

enum { EXPORT_COUNT = sizeof EXPORTS / sizeof *EXPORTS };

// Adds a file named like `path`, with `ending` in place of its extension.
static OutputFile *add_named_after(Program *program, const char *path, const char *ending) {
    const char *base = base_name(path), *dot = strrchr(base, '.');
    if (dot && dot - base > 6 && strcmp(dot - 6, ".gcode.3mf") == 0) dot -= 6;
    int length = dot && dot != base ? (int)(dot - path) : (int)strlen(path);
    char *name = format_new("%.*s%s", length, path, ending);
    OutputFile *file = name ? files_add(&program->files, name) : NULL;
    free(name);
    return file;
}

// Fills `files`, by option. It comes before slicing, so that a wrong name costs no wait.
static bool name_outputs(Program *program, const char *model_name, OutputFile *files[OPTION_COUNT]) {
    const char *const *values = program->arguments.values;
    bool is_packed = strcmp(setting(program, "gcode_3mf"), "true") == 0;
    if (!values[OPTION_OUTPUT] &&
        !(files[OPTION_OUTPUT] = add_named_after(program, model_name, is_packed ? ".gcode.3mf" : ".gcode")))
        return false;
    for (int i = 0; i < EXPORT_COUNT; i++) {
        OptionId option = EXPORTS[i].option;
        if (values[option] && !(files[option] = files_add(&program->files, values[option]))) return false;
    }
    if (values[OPTION_SAVE_PROJECT] &&
        !(files[OPTION_SAVE_PROJECT] = files_add(&program->files, values[OPTION_SAVE_PROJECT])))
        return false;
    // A print that counts on supports must not come without them.
    if (strcmp(setting(program, "supports"), "true") != 0 || files[OPTION_SUPPORTS] || files[OPTION_SUPPORTS_STL])
        return true;
    const OutputFile *gcode = files[OPTION_OUTPUT];
    files[OPTION_SUPPORTS] = add_named_after(program, gcode->target ? gcode->name : model_name,
                                             is_packed ? "-supports.gcode.3mf" : "-supports.gcode");
    return files[OPTION_SUPPORTS];
}

static bool save_project(Program *program, OutputFile *file) {
    return !file ||
           (output_open(file) && finish_output(program, file,
                                               oc_scene_write(program->context, program->scene, program->settings,
                                                              OC_SCENE_PROJECT, output_write, file)));
}

bool run_slice(Program *program) {
    oc_context *context = program->context;
    const char *model_name = base_name(claim_input(program, program->arguments.operand));
    OutputFile *files[OPTION_COUNT] = {0};
    if (!load_scene_settings(program) || !name_outputs(program, model_name, files) || !load_scene_files(program) ||
        !succeeded(program, oc_slice_scene(context, program->scene, program->settings, &program->plan)) ||
        !save_project(program, files[OPTION_SAVE_PROJECT]))
        return false;
    for (int i = 0; i < EXPORT_COUNT; i++)
        if (!write_plan(program, EXPORTS[i].output, files[EXPORTS[i].option])) return false;
    return succeeded(program, oc_plan_write(context, program->plan, OC_PLAN_SUMMARY, text_append, &program->summary)) &&
           conclude(program);
}
