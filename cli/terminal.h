// What the program shows besides its output: errors and a progress bar, both on standard error.
#pragma once

#include <stdbool.h>

enum { EXIT_DONE = 0, EXIT_UNPRINTABLE = 1, EXIT_USAGE = 2 };

// Turns control characters into spaces, so that a file's name cannot steer the terminal. Returns `text`.
char *printable(char *text);

// Prints one line of error, and returns false so that a caller can fail in the same statement.
bool complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Returns text made as by printf, which the caller frees; or complains and returns NULL.
char *format_new(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Lets a bar appear, if standard error is a terminal and the work turns out to be long.
void progress_enable(void);
void progress_show(const char *stage, double fraction);
void progress_clear(void);
