// The steps that commands share: settings, failures and the closing summary.
#include "program.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

bool succeeded(Program *program, oc_status status) {
    if (status == OC_OK) return true;
    // Once a model is read, a limit is the plan's and not the file's.
    if (status == OC_ERROR_UNPRINTABLE || status == OC_ERROR_UNSAFE || status == OC_ERROR_MEMORY ||
        (status == OC_ERROR_LIMIT && program->has_read_models))
        program->failure = EXIT_UNPRINTABLE;
    return !is_interrupted() && complain("%s", oc_context_error(program->context));
}

bool set(Program *program, const char *name, const char *value) {
    if (!value) return true;
    // A model's own value would outrank the job's. A setting that no model may have is refused, and needs nothing more.
    for (int i = 0; i < program->project_models; i++) {
        oc_status status = oc_scene_set(program->context, program->scene, i, name, value);
        if (status == OC_ERROR_MEMORY) return succeeded(program, status);
    }
    return succeeded(program, oc_settings_set(program->context, program->settings, name, value));
}

const char *setting(const Program *program, const char *name) {
    const char *value;
    return oc_settings_get(program->context, program->settings, name, &value) == OC_OK ? value : "";
}

static bool set_rotation(Program *program, const char *angles) {
    if (!angles) return true;
    char *x = format_new("%s", angles);
    if (!x) return false;
    char *y = strchr(x, ','), *z = y ? strchr(y + 1, ',') : NULL;
    bool done = z && !strchr(z + 1, ',');
    if (done) {
        *y++ = *z++ = '\0';
        done = set(program, "rotate_x", x) && set(program, "rotate_y", y) && set(program, "rotate_z", z);
    } else {
        complain("--rotate takes three angles in degrees, as in --rotate 90,0,22.5, not '%s'", angles);
    }
    free(x);
    return done;
}

static bool apply_change(Program *program, const char *change) {
    const char *equals = strchr(change, '=');
    if (!equals) return complain("--set takes KEY=VALUE, as in --set base_layers=3, not '%s'", change);
    if (program->scene && is_for_one_model(change)) return true; // it waits for the models
    char *name = format_new("%.*s", (int)(equals - change), change);
    bool done = name && set(program, name, equals + 1);
    free(name);
    return done;
}

bool open_printer(Program *program, const char *printer) {
    oc_settings_free(program->settings);
    files_protect(&program->files, printer);
    return succeeded(program, oc_settings_open(program->context, printer, &program->settings));
}

static bool change_nozzle(Program *program, const char *size) {
    if (!size) return true;
    char *end;
    double diameter = strtod(size, &end);
    if (end == size || (*end && strcmp(end, "mm") != 0))
        return complain("--nozzle takes the opening in mm, as in --nozzle 0.6, not '%s'", size);
    return succeeded(program, oc_settings_change_nozzle(program->context, program->settings, diameter));
}

// The nozzle comes first, so that --set can correct what follows it. The other named options come last, so that they
// outrank --set as that outranks the profile.
bool apply_options(Program *program) {
    const Arguments *arguments = &program->arguments;
    const char *const *values = arguments->values;
    if (!change_nozzle(program, values[OPTION_NOZZLE])) return false;
    for (int i = 0; i < arguments->change_count; i++)
        if (!apply_change(program, arguments->changes[i])) return false;
    if (!set(program, "scale", values[OPTION_SCALE]) ||
        !set(program, "height", values[OPTION_SCALE] ? "0" : values[OPTION_HEIGHT]))
        return false;
    if (values[OPTION_HEIGHT] && strtod(setting(program, "height"), NULL) == 0)
        return complain("--height must be more than 0 mm");
    return set(program, "up", values[OPTION_UP]) && set_rotation(program, values[OPTION_ROTATE]) &&
           set(program, "copies", values[OPTION_COPIES]) &&
           set(program, "curved_layers", values[OPTION_FLAT] ? "false" : NULL) &&
           set(program, "supports", values[OPTION_SUPPORTS] || values[OPTION_SUPPORTS_STL] ? "true" : NULL);
}

bool load_settings(Program *program, const char *printer) {
    return open_printer(program, printer) && apply_options(program);
}

static bool set_date(Program *program) {
    char now[32];
    snprintf(now, sizeof now, "%lld", (long long)time(NULL));
    const char *fixed = getenv("SOURCE_DATE_EPOCH");
    if (!fixed || !*fixed) return set(program, "timestamp", now);
    return oc_settings_set(program->context, program->settings, "timestamp", fixed) == OC_OK ||
           complain("SOURCE_DATE_EPOCH is '%s'; set it to a count of seconds since 1970, or unset it", fixed);
}

bool finish_print_settings(Program *program, const char *model_name) {
    return set_date(program) && set(program, "model_name", model_name) && apply_options(program);
}

bool load_print_settings(Program *program, const char *model_name) {
    return open_printer(program, program->arguments.values[OPTION_PRINTER]) &&
           finish_print_settings(program, model_name);
}

const char *claim_input(Program *program, const char *operand) {
    const char *path = strcmp(operand, "-") == 0 ? "/dev/stdin" : operand;
    files_protect(&program->files, path);
    return path;
}

const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool finish_output(Program *program, OutputFile *file, oc_status status) {
    // The file goes first, since it knows why a write failed.
    return output_close(file) && succeeded(program, status);
}

bool write_plan(Program *program, oc_plan_output output, OutputFile *file) {
    if (!file) return true;
    const char *ending = strrchr(file->name, '.');
    bool is_packed = ending && strcasecmp(ending, ".3mf") == 0;
    if (is_packed && output == OC_PLAN_GCODE) output = OC_PLAN_GCODE_3MF;
    if (is_packed && output == OC_PLAN_SUPPORT_GCODE) output = OC_PLAN_SUPPORT_GCODE_3MF;
    return output_open(file) &&
           finish_output(program, file, oc_plan_write(program->context, program->plan, output, output_write, file));
}

bool text_append(void *destination, const void *bytes, size_t size) {
    Text *text = destination;
    char *grown = realloc(text->at, text->size + size + 1);
    if (!grown) return false;
    memcpy(grown + text->size, bytes, size);
    *text = (Text){grown, text->size + size};
    grown[text->size] = '\0';
    return true;
}

// Prints the summary's warnings, or all its other lines.
static void print_lines(FILE *stream, const Text *summary, bool warnings) {
    static const char WARNING[] = "Warning: ";
    for (const char *line = summary->at; line && *line;) {
        int length = (int)strcspn(line, "\n");
        if ((strncmp(line, WARNING, strlen(WARNING)) == 0) == warnings) fprintf(stream, "%.*s\n", length, line);
        line += length + (line[length] == '\n');
    }
    fflush(stream);
}

bool conclude(Program *program) {
    if (!files_commit(&program->files)) return false;
    progress_clear();
    FILE *stream = stdout;
    for (const OutputFile *file = program->files.first; file; file = file->next)
        if (file->is_standard_output) stream = stderr;
    bool quiet = program->arguments.values[OPTION_QUIET];
    if (!quiet) print_lines(stream, &program->summary, false);
    print_lines(stderr, &program->summary, true);
    const char *label = "Wrote";
    for (const OutputFile *file = program->files.first; file && !quiet; file = file->next) {
        if (!file->target) continue;
        fprintf(stream, "%-10s%s\n", label, printable(file->name));
        label = "";
    }
    return true;
}
