// Splits a line of G-code into commands and their numbers.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    char letter;              // G, M or T; 0 for bare coordinates, which continue the last kind of move
    double number;            // 1 for G1
    uint32_t named, numbered; // a bit for each letter: that appears, and that has a number
    double values[26];
    bool garbled;  // something after it is not a letter with a number
    bool computed; // a number is an expression in braces, which only the firmware can work out
} Command;

typedef enum { LINE_ENDED, LINE_COMMAND, LINE_MACRO } LineItem;

// Reads the next command of a line, and advances *at. `end` is the line's end, or its comment's semicolon.
LineItem read_command(const char **at, const char *end, Command *command);

static inline bool command_names(const Command *command, char letter) { return command->named >> (letter - 'A') & 1; }
static inline bool command_has(const Command *command, char letter) { return command->numbered >> (letter - 'A') & 1; }

static inline double command_value(const Command *command, char letter, double otherwise) {
    return command_has(command, letter) ? command->values[letter - 'A'] : otherwise;
}
