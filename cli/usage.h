// The commands and their options. Parsing, --help and the man page all read these tables.
#pragma once

#include <stdbool.h>
#include <stdio.h>

typedef enum {
    OPTION_PRINTER,
    OPTION_OUTPUT,
    OPTION_SCALE,
    OPTION_HEIGHT,
    OPTION_UP,
    OPTION_ROTATE,
    OPTION_COPIES,
    OPTION_PICTURE,
    OPTION_FLAT,
    OPTION_NOZZLE,
    OPTION_SET,
    OPTION_PRESET,
    OPTION_SUPPORTS,
    OPTION_SUPPORTS_STL,
    OPTION_REPORT,
    OPTION_PREVIEW,
    OPTION_POLYLINES,
    OPTION_SAVE_PROJECT,
    OPTION_MOONRAKER,
    OPTION_OCTOPRINT,
    OPTION_KEY_FILE,
    OPTION_START,
    OPTION_JSON,
    OPTION_MARKDOWN,
    OPTION_THREADS,
    OPTION_QUIET,
    OPTION_HELP,
    OPTION_COUNT
} OptionId;

_Static_assert(OPTION_COUNT < 32, "a command's options are the bits of an int");

typedef struct {
    const char *name;  // with its two dashes
    char letter;       // or 0
    const char *value; // what follows it, or NULL
    const char *help;
} Option;

typedef enum {
    COMMAND_SLICE,
    COMMAND_INFO,
    COMMAND_PRINTERS,
    COMMAND_SETTINGS,
    COMMAND_CHECK,
    COMMAND_SPLIT,
    COMMAND_CALIBRATE,
    COMMAND_POT,
    COMMAND_SEND,
    COMMAND_IMPORT,
    COMMAND_COUNT
} CommandId;

typedef struct {
    const char *name, *synopsis;
    const char *operand; // what a word without a dash stands for
    bool needs_operand, takes_several;
    unsigned options, needed_options; // a bit for each OptionId
    const char *purpose, *details;
    const char *output_help; // for -o, whose meaning depends on the command
    const char *example;
} Command;

extern const Option OPTIONS[OPTION_COUNT];
extern const Command COMMANDS[COMMAND_COUNT];
extern const char PURPOSE[], EXIT_STATUS_HELP[];

static inline bool has_option(unsigned options, int id) { return options >> id & 1; }

static inline const char *option_help(const Command *command, int id) {
    return id == OPTION_OUTPUT ? command->output_help : OPTIONS[id].help;
}

void print_overview(FILE *stream);
void print_command_help(FILE *stream, const Command *command);
