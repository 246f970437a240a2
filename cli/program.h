// One run of the program, and the steps that its commands share. A step that fails has complained already.
#pragma once

#include "arguments.h"
#include "files.h"
#include "onecoil.h"
#include "terminal.h"

// Text gathered in memory. It starts as {0}.
typedef struct {
    char *at; // ends with a NUL
    size_t size;
} Text;

typedef struct {
    oc_model *model;
    Text file; // kept only to be saved in a project
} Input;

// main frees all of it.
typedef struct {
    Arguments arguments;
    oc_context *context;
    oc_settings *settings;
    Input inputs[MAX_OPERANDS]; // by operand
    oc_scene *scene;
    oc_picture *picture;
    int project_models; // how many of the scene's models came from a project
    bool has_read_models;
    oc_plan *plan;
    oc_parts *parts;
    oc_check *check;
    Files files;
    Text summary;
    int failure; // the exit status if the command fails
} Program;

bool run_slice(Program *program);
bool run_split(Program *program);
bool run_calibrate(Program *program);
bool run_fit(Program *program);
bool run_info(Program *program);
bool run_printers(Program *program);
bool run_settings(Program *program);
bool run_check(Program *program);
bool run_import(Program *program);
bool run_pot(Program *program);
bool run_send(Program *program);

// Tells whether a library call succeeded, and otherwise complains and chooses the exit status.
bool succeeded(Program *program, oc_status status);
// The same for a call that read this file from memory.
bool succeeded_in(Program *program, const char *path, oc_status status);

bool open_printer(Program *program, const char *printer);
// Changes a setting, also for each model of a project. Does nothing if `value` is NULL.
bool set(Program *program, const char *name, const char *value);
// Applies the options that change settings.
bool apply_options(Program *program);
// Opens a printer's profile, and applies the options that change settings.
bool load_settings(Program *program, const char *printer);
// Loads the settings of -p, with the date and the model's name that G-code carries.
bool load_print_settings(Program *program, const char *model_name);
// The same for settings that are open already. A NULL name changes none.
bool finish_print_settings(Program *program, const char *model_name);
// Returns a setting's value, valid until the next library call; "" on failure.
const char *setting(const Program *program, const char *name);

// The two halves of making the scene of slice. The first gives the settings, so that outputs can be named early.
bool load_scene_settings(Program *program);
bool load_scene_files(Program *program);
// Refuses a project.
bool open_model(Program *program, const char *path, oc_model **model);
bool names_project(const char *path);
// The caller frees the text, also after a failure.
bool read_file(const char *path, Text *text);

// Returns the path of the file that an operand names, and keeps outputs from replacing it.
const char *claim_input(Program *program, const char *operand);
// Returns the part of a path after its folders.
const char *base_name(const char *path);

// Opens the file of -o, or else standard output.
OutputFile *open_answer(Program *program);
// Finishes that output, and concludes.
bool close_answer(Program *program, OutputFile *file, oc_status status);
// Closes a file that a library call has written with this status.
bool finish_output(Program *program, OutputFile *file, oc_status status);
// Does nothing if `file` is NULL. G-code is packed if the name ends in .3mf.
bool write_plan(Program *program, oc_plan_output output, OutputFile *file);
// Commits the files, then prints the summary and their names.
bool conclude(Program *program);

// An oc_sink for a Text.
bool text_append(void *text, const void *bytes, size_t size);
