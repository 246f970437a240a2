// Reads the command line.
#pragma once

#include "usage.h"

enum { MAX_OPERANDS = 200 };

typedef struct {
    const Command *command;
    const char *operand; // the first, or NULL
    const char *operands[MAX_OPERANDS];
    int operand_count;
    const char *values[OPTION_COUNT]; // each option's last value: "" if it takes none, NULL if it is absent
    char **changes;                   // each KEY=VALUE of --set, in order
    int change_count;
    int threads;
} Arguments;

// Tells whether a change begins with a model's number, as in 2:height=80.
bool is_for_one_model(const char *change);

// Complains and returns NULL if there is no such command.
const Command *find_command(const char *name);

// Reads the words after the command, or complains and returns false. `changes` takes over the start of `words`.
bool read_arguments(const Command *command, int count, char **words, Arguments *arguments);
