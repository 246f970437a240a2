// The import command.
#include "program.h"

// With --json the account goes to standard output, so the profile needs a file.
bool run_import(Program *program) {
    oc_context *context = program->context;
    const char *const *values = program->arguments.values, *path = claim_input(program, program->arguments.operand);
    if (values[OPTION_JSON] && !values[OPTION_OUTPUT])
        return complain("--json needs -o, to name a file for the profile");
    oc_settings_output account = values[OPTION_JSON] ? OC_SETTINGS_IMPORT_JSON : OC_SETTINGS_IMPORT_SUMMARY;
    if (!succeeded(program, oc_settings_import_file(context, path, values[OPTION_PRESET], &program->settings)) ||
        !apply_options(program))
        return false;
    OutputFile *report = values[OPTION_JSON] ? files_add(&program->files, "-") : NULL;
    if (values[OPTION_JSON] && !(report && output_open(report))) return false;
    OutputFile *file = open_answer(program);
    if (!file || !finish_output(program, file,
                                oc_settings_write(context, program->settings, OC_SETTINGS_INI, output_write, file)))
        return false;
    if (report)
        return close_answer(program, report,
                            oc_settings_write(context, program->settings, account, output_write, report));
    return succeeded(program, oc_settings_write(context, program->settings, account, text_append, &program->summary)) &&
           conclude(program);
}
