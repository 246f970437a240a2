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

// main frees all of it.
typedef struct {
    Arguments arguments;
    oc_context *context;
    oc_settings *settings;
    oc_model *model;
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
bool run_info(Program *program);
bool run_printers(Program *program);
bool run_settings(Program *program);
bool run_check(Program *program);

// Tells whether a library call succeeded, and otherwise complains and chooses the exit status.
bool succeeded(Program *program, oc_status status);

// Opens a printer's profile, and applies the options that change settings.
bool load_settings(Program *program, const char *printer);
// Loads the settings of -p, with the date and the model's name that G-code carries.
bool load_print_settings(Program *program, const char *model_name);
// Returns a setting's value, valid until the next library call; "" on failure.
const char *setting(const Program *program, const char *name);

// Returns the path of the file that the operand names, and keeps outputs from replacing it.
const char *claim_input(Program *program);
// Returns the part of a path after its folders.
const char *base_name(const char *path);

// Closes a file that a library call has written with this status.
bool finish_output(Program *program, OutputFile *file, oc_status status);
// Does nothing if `file` is NULL.
bool write_plan(Program *program, oc_plan_output output, OutputFile *file);
// Commits the files, then prints the summary and their names.
bool conclude(Program *program);

// An oc_sink for a Text.
bool text_append(void *text, const void *bytes, size_t size);
