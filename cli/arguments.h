// Reads the command line.
#pragma once

#include "usage.h"

typedef struct {
    const Command *command;
    const char *operand;              // or NULL
    const char *values[OPTION_COUNT]; // each option's last value: "" if it takes none, NULL if it is absent
    char **changes;                   // each KEY=VALUE of --set, in order
    int change_count;
    int threads;
} Arguments;

// Complains and returns NULL if there is no such command.
const Command *find_command(const char *name);

// Reads the words after the command, or complains and returns false. `changes` takes over the start of `words`.
bool read_arguments(const Command *command, int count, char **words, Arguments *arguments);
