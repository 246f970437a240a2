// The commands that fill a folder: split and calibrate.
#include "program.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static OutputFile *add_to_folder(Program *program, const char *folder, const char *stem, const char *extension) {
    char *name = format_new("%s%s%s.%s", folder, *base_name(folder) ? "/" : "", stem, extension);
    OutputFile *file = name ? files_add(&program->files, name) : NULL;
    free(name);
    return file;
}

static bool write_part(Program *program, const char *folder, int index) {
    char stem[32];
    snprintf(stem, sizeof stem, "part-%d", index + 1);
    OutputFile *file = add_to_folder(program, folder, stem, "stl");
    return file && output_open(file) &&
           finish_output(program, file,
                         oc_parts_write_stl(program->context, program->parts, index, output_write, file));
}

static bool write_assembly(Program *program, const char *folder, oc_parts_output output, const char *extension) {
    OutputFile *file = add_to_folder(program, folder, "parts", extension);
    return file && output_open(file) &&
           finish_output(program, file, oc_parts_write(program->context, program->parts, output, output_write, file));
}

// Returns N for the name part-N.stl, and otherwise 0.
static long part_number(const char *name) {
    static const char START[] = "part-";
    const size_t length = strlen(START);
    if (strncmp(name, START, length) != 0 || name[length] < '1' || name[length] > '9') return 0;
    char *end;
    long number = strtol(name + length, &end, 10);
    return strcmp(end, ".stl") == 0 ? number : 0;
}

// An earlier split into more parts leaves files that would pass for parts of this one.
static bool remove_stale_parts(const Program *program, const char *folder, int count) {
    DIR *listing = opendir(folder);
    if (!listing) return complain("cannot list %s: %s; it may hold parts of an earlier split", folder, strerror(errno));
    bool done = true;
    for (const struct dirent *entry; done && (entry = readdir(listing));) {
        if (part_number(entry->d_name) <= count) continue;
        char *name = format_new("%s/%s", folder, entry->d_name);
        done = name && (files_is_protected(&program->files, name) || unlink(name) == 0 ||
                        complain("cannot remove %s: %s; it is no part of this split", name, strerror(errno)));
        free(name);
    }
    closedir(listing);
    return done;
}

bool run_split(Program *program) {
    oc_context *context = program->context;
    const char *path = claim_input(program, program->arguments.operand),
               *folder = program->arguments.values[OPTION_OUTPUT];
    oc_model **model = &program->inputs[0].model;
    if (!load_print_settings(program, base_name(path)) || !open_model(program, path, model)) return false;
    program->has_read_models = true;
    if (!succeeded(program, oc_split(context, *model, program->settings, &program->parts)) || !make_folder(folder))
        return false;
    int count = oc_parts_count(program->parts);
    for (int i = 0; i < count; i++)
        if (!write_part(program, folder, i)) return false;
    return write_assembly(program, folder, OC_PARTS_PICTURE, "png") &&
           write_assembly(program, folder, OC_PARTS_JSON, "json") &&
           succeeded(program,
                     oc_parts_write(context, program->parts, OC_PARTS_SUMMARY, text_append, &program->summary)) &&
           conclude(program) && remove_stale_parts(program, folder, count);
}

static bool names_one_file(const char *output) {
    const char *dot = strrchr(output, '.');
    return (dot && strcasecmp(dot, ".gcode") == 0) || strcmp(output, "-") == 0;
}

static bool write_test(Program *program, const char *test, const char *output) {
    oc_plan_free(program->plan);
    Text *summary = &program->summary;
    char heading[64];
    int length = snprintf(heading, sizeof heading, "Test      %.32s\n", test);
    if (!succeeded(program, oc_calibrate(program->context, test, program->settings, &program->plan))) return false;
    text_append(summary, heading, (size_t)length);
    if (!succeeded(program, oc_plan_write(program->context, program->plan, OC_PLAN_SUMMARY, text_append, summary)))
        return false;
    text_append(summary, "\n", 1);
    if (names_one_file(output)) {
        OutputFile *file = files_add(&program->files, output);
        return file && write_plan(program, OC_PLAN_GCODE, file);
    }
    OutputFile *gcode = make_folder(output) ? add_to_folder(program, output, test, "gcode") : NULL;
    OutputFile *picture = gcode ? add_to_folder(program, output, test, "png") : NULL;
    return picture && write_plan(program, OC_PLAN_GCODE, gcode) && write_plan(program, OC_PLAN_PREVIEW, picture);
}

bool run_calibrate(Program *program) {
    const char *test = program->arguments.operand, *output = program->arguments.values[OPTION_OUTPUT];
    if (test && strcmp(test, "fit") == 0) return run_fit(program);
    if (program->arguments.operand_count > 1)
        return complain("calibrate takes one test; only 'calibrate fit' takes heights after it");
    if (!output) output = "calibration";
    bool for_clay = test && strcmp(test, "clay") == 0;
    if (for_clay && names_one_file(output))
        return complain("the four tests need a folder; name one test, as in 'calibrate wall', to write to %s", output);
    if (!test && names_one_file(output))
        return complain("the three tests need a folder; name one test, as in 'calibrate flow', to write to %s", output);
    if (!load_print_settings(program, NULL)) return false;
    if (for_clay)
        return write_test(program, "wall", output) && write_test(program, "slow-wall", output) &&
               write_test(program, "cone", output) && write_test(program, "slow-cone", output) && conclude(program);
    if (test) return write_test(program, test, output) && conclude(program);
    return write_test(program, "flow", output) && write_test(program, "slope", output) &&
           write_test(program, "overhang", output) && conclude(program);
}
