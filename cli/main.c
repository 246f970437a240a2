// The onecoil program: a thin user of include/onecoil.h.
#include "heap.h"
#include "program.h"

#include <stdlib.h>
#include <string.h>

static bool (*const RUN[COMMAND_COUNT])(Program *) = {
    [COMMAND_SLICE] = run_slice,         [COMMAND_INFO] = run_info,   [COMMAND_PRINTERS] = run_printers,
    [COMMAND_SETTINGS] = run_settings,   [COMMAND_CHECK] = run_check, [COMMAND_SPLIT] = run_split,
    [COMMAND_CALIBRATE] = run_calibrate, [COMMAND_POT] = run_pot,     [COMMAND_SEND] = run_send,
    [COMMAND_IMPORT] = run_import,
};

static bool on_progress(void *user, const char *stage, double fraction) {
    (void)user;
    progress_show(stage, fraction);
    return !is_interrupted();
}

static int run_command(const Arguments *arguments) {
    Program program = {.arguments = *arguments, .context = oc_context_new(), .failure = EXIT_USAGE};
    if (!program.context) {
        complain("out of memory; close other programs");
        return EXIT_UNPRINTABLE;
    }
    oc_context_set_threads(program.context, arguments->threads);
    oc_context_set_progress(program.context, on_progress, NULL);
    if (!arguments->values[OPTION_QUIET]) progress_enable();
    bool done = RUN[arguments->command - COMMANDS](&program);
    progress_clear();
    files_free(&program.files);
    free(program.summary.at);
    oc_check_free(program.check);
    oc_parts_free(program.parts);
    oc_plan_free(program.plan);
    oc_scene_free(program.scene);
    oc_picture_free(program.picture);
    for (int i = 0; i < arguments->operand_count; i++) {
        oc_model_free(program.inputs[i].model);
        free(program.inputs[i].file.at);
    }
    oc_settings_free(program.settings);
    oc_context_free(program.context);
    return done ? EXIT_DONE : program.failure;
}

static bool is_either(const char *word, const char *first, const char *second) {
    return strcmp(word, first) == 0 || strcmp(word, second) == 0;
}

int main(int count, char **words) {
    prepare_heap();
    if (count < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    if (is_either(words[1], "--version", "-V")) {
        printf("onecoil %s\n", oc_version());
        return EXIT_DONE;
    }
    bool wants_help = is_either(words[1], "--help", "-h") || strcmp(words[1], "help") == 0;
    if (wants_help && count == 2) {
        print_overview(stdout);
        return EXIT_DONE;
    }
    const Command *command = find_command(words[wants_help ? 2 : 1]);
    Arguments arguments;
    if (!command || (!wants_help && !read_arguments(command, count - 2, words + 2, &arguments))) return EXIT_USAGE;
    if (!wants_help && !arguments.values[OPTION_HELP]) return run_command(&arguments);
    print_command_help(stdout, command);
    return EXIT_DONE;
}
