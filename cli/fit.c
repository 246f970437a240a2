// `calibrate fit`: turns the heights at which test prints fell into the material's values, and saves them.
#include "program.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const FITTED[] = {"stiffness", "stiffness_gain", "strength", "strength_gain"};
enum { FITTED_COUNT = sizeof FITTED / sizeof *FITTED };

static bool sets_fitted_value(const char *line) {
    line += strspn(line, " \t");
    size_t length = strcspn(line, " \t=:\r\n");
    char after = line[length + strspn(line + length, " \t")];
    for (int i = 0; i < FITTED_COUNT; i++)
        if (strlen(FITTED[i]) == length && strncasecmp(line, FITTED[i], length) == 0)
            return after == '=' || after == ':';
    return false;
}

static void write_string(OutputFile *file, const char *text) { output_write(file, text, strlen(text)); }

// Keeps the user's comments and order, and puts the values at the end.
static void write_with_values(const Program *program, const Text *profile, OutputFile *file) {
    const char *line_end = strstr(profile->at, "\r\n") ? "\r\n" : "\n";
    for (const char *line = profile->at; *line;) {
        size_t length = strcspn(line, "\n");
        if (!sets_fitted_value(line)) {
            output_write(file, line, length);
            write_string(file, line[length] ? "\n" : line_end);
        }
        line += length + (line[length] != 0);
    }
    for (int i = 0; i < FITTED_COUNT; i++) {
        write_string(file, FITTED[i]);
        write_string(file, " = ");
        write_string(file, setting(program, FITTED[i]));
        write_string(file, line_end);
    }
}

// With no `profile`, or one that is not text of single bytes and usual lines, every setting is written.
static bool save_profile(Program *program, const char *path, const Text *profile) {
    program->files.input_count = 0; // the profile is the only input, and is meant to be replaced
    OutputFile *file = files_add(&program->files, path);
    if (!file || !output_open(file)) return false;
    oc_status status = OC_OK;
    if (profile->at && strlen(profile->at) == profile->size && strchr(profile->at, '\n'))
        write_with_values(program, profile, file);
    else
        status = oc_settings_write(program->context, program->settings, OC_SETTINGS_INI, output_write, file);
    return finish_output(program, file, status) && conclude(program);
}

bool run_fit(Program *program) {
    const Arguments *arguments = &program->arguments;
    const char *printer = arguments->values[OPTION_PRINTER], *output = arguments->values[OPTION_OUTPUT];
    for (int i = 0; !output && i < oc_printer_count(); i++)
        if (strcasecmp(printer, oc_printer_name(i)) == 0)
            return complain("%s is built in and cannot be changed; name a profile to write, as in -o mine.ini",
                            printer);
    Text falls = {0}, profile = {0};
    bool ok = load_settings(program, printer) && (output || read_file(printer, &profile));
    for (int i = 1; i < arguments->operand_count; i++) {
        text_append(&falls, arguments->operands[i], strlen(arguments->operands[i]));
        text_append(&falls, " ", 1);
    }
    ok = ok &&
         succeeded(program, oc_fit_clay(program->context, program->settings, falls.at ? falls.at : "", text_append,
                                        &program->summary)) &&
         save_profile(program, output ? output : printer, &profile);
    free(falls.at);
    free(profile.at);
    return ok;
}
