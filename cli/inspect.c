// The commands that only tell: info, printers, settings and check.
#include "program.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

OutputFile *open_answer(Program *program) {
    const char *name = program->arguments.values[OPTION_OUTPUT];
    progress_clear();
    OutputFile *file = files_add(&program->files, name ? name : "-");
    return file && output_open(file) ? file : NULL;
}

bool close_answer(Program *program, OutputFile *file, oc_status status) {
    return finish_output(program, file, status) && conclude(program);
}

bool run_info(Program *program) {
    oc_model **model = &program->inputs[0].model;
    if (!open_model(program, claim_input(program, program->arguments.operand), model)) return false;
    oc_model_output output = program->arguments.values[OPTION_JSON] ? OC_MODEL_JSON : OC_MODEL_SUMMARY;
    OutputFile *file = open_answer(program);
    return file && close_answer(program, file, oc_model_write(program->context, *model, output, output_write, file));
}

bool run_check(Program *program) {
    oc_context *context = program->context;
    if (!load_settings(program, program->arguments.values[OPTION_PRINTER]) ||
        !succeeded(program, oc_check_open(context, claim_input(program, program->arguments.operand), program->settings,
                                          &program->check)))
        return false;
    oc_check_output output = program->arguments.values[OPTION_JSON] ? OC_CHECK_JSON : OC_CHECK_SUMMARY;
    OutputFile *file = open_answer(program);
    if (!file || !close_answer(program, file, oc_check_write(context, program->check, output, output_write, file)))
        return false;
    program->failure = EXIT_UNPRINTABLE;
    return oc_check_passed(program->check);
}

static void write_text(OutputFile *file, const char *text) { output_write(file, text, strlen(text)); }

static double number(const Program *program, const char *name) { return strtod(setting(program, name), NULL); }

static void write_printer_row(const Program *program, const char *name, OutputFile *file) {
    char volume[64], bead[64], row[512];
    double x = number(program, "bed_x"), y = number(program, "bed_y"), z = number(program, "bed_z");
    if (strcmp(setting(program, "bed_shape"), "round") == 0)
        snprintf(volume, sizeof volume, "%g round x %g", x, z);
    else
        snprintf(volume, sizeof volume, "%g x %g x %g", x, y, z);
    snprintf(bead, sizeof bead, "%g x %g", number(program, "bead_width"), number(program, "layer_height"));
    snprintf(row, sizeof row, "%-20s%-18s%-12s%s\n", name, volume, bead, setting(program, "printer_name"));
    write_text(file, row);
}

// Built-in names are plain words, which need no escapes in JSON.
static oc_status write_printer_json(const Program *program, int index, OutputFile *file) {
    write_text(file, index ? ", {\"name\": \"" : "{\"name\": \"");
    write_text(file, oc_printer_name(index));
    write_text(file, "\", \"settings\": ");
    oc_status status = oc_settings_write(program->context, program->settings, OC_SETTINGS_JSON, output_write, file);
    write_text(file, "}");
    return status;
}

static bool list_printers(Program *program, bool json) {
    OutputFile *file = open_answer(program);
    if (!file) return false;
    write_text(file, json ? "[" : "NAME                VOLUME, MM        BEAD, MM    PRINTER\n");
    oc_status status = OC_OK;
    for (int i = 0; i < oc_printer_count() && status == OC_OK; i++) {
        oc_settings_free(program->settings);
        status = oc_settings_open(program->context, oc_printer_name(i), &program->settings);
        if (status == OC_OK && json) status = write_printer_json(program, i, file);
        if (status == OC_OK && !json) write_printer_row(program, oc_printer_name(i), file);
    }
    write_text(file, json ? "]\n" : "");
    return close_answer(program, file, status);
}

bool run_printers(Program *program) {
    const Arguments *arguments = &program->arguments;
    bool json = arguments->values[OPTION_JSON];
    if (!arguments->operand && arguments->change_count)
        return complain("--set needs a printer to change; name one, as in 'onecoil printers reference-clay --set ...'");
    if (!arguments->operand) return list_printers(program, json);
    OutputFile *file = load_settings(program, arguments->operand) ? open_answer(program) : NULL;
    oc_settings_output output = json ? OC_SETTINGS_JSON : OC_SETTINGS_INI;
    return file && close_answer(program, file,
                                oc_settings_write(program->context, program->settings, output, output_write, file));
}

static bool mentions(const char *text, size_t size, const char *word) {
    size_t length = strlen(word);
    for (size_t at = 0; at + length <= size; at++)
        if (strncasecmp(text + at, word, length) == 0) return true;
    return false;
}

// In the library's help, an entry is a line indented by two spaces and the deeper lines after it.
static const char *entry_end(const char *entry) {
    do {
        entry += strcspn(entry, "\n");
        entry += *entry == '\n';
    } while (strncmp(entry, "   ", 3) == 0);
    return entry;
}

static bool find_settings(Program *program, const char *word) {
    Text help = {0};
    bool done = succeeded(program, oc_settings_write(program->context, NULL, OC_SETTINGS_HELP, text_append, &help));
    for (const char *entry = help.at, *end; done && *entry; entry = end) {
        end = entry_end(entry);
        if (*entry == ' ' && mentions(entry, (size_t)(end - entry), word))
            text_append(&program->summary, entry, (size_t)(end - entry));
    }
    free(help.at);
    if (!done) return false;
    if (!program->summary.size) return complain("no setting mentions '%s'; 'onecoil settings' lists them all", word);
    return conclude(program);
}

bool run_settings(Program *program) {
    const char *const *values = program->arguments.values, *word = program->arguments.operand;
    if (word && (values[OPTION_JSON] || values[OPTION_MARKDOWN]))
        return complain("--json and --markdown list every setting; leave out '%s'", word);
    if (word) return find_settings(program, word);
    oc_settings_output output = values[OPTION_JSON]       ? OC_SETTINGS_TABLE
                                : values[OPTION_MARKDOWN] ? OC_SETTINGS_REFERENCE
                                                          : OC_SETTINGS_HELP;
    OutputFile *file = open_answer(program);
    return file && close_answer(program, file, oc_settings_write(program->context, NULL, output, output_write, file));
}
