// Runs the built programs from bash, in a folder that is made for one test and removed after it.
//
// The folder starts with tube.obj, a square tube 40 x 40 x 20 mm, and towers.obj, two of them 60 mm apart.
#pragma once

#include "support/harness.h"

typedef struct {
    Arena *arena;
    char folder[64];
    int status;            // of the last script; 128 plus the signal if one ended it
    const char *out, *err; // what it printed
} Terminal;

int shell_setup(void **state);
int shell_teardown(void **state);

// Lists a test whose *state is a Terminal.
#define SHELL_TEST(name) cmocka_unit_test_setup_teardown(name, shell_setup, shell_teardown)

// Fails the test, and shows all that the script printed, unless it exits with this status.
#define assert_exits(shell, status, script) check_exit(shell, status, script, __FILE__, __LINE__)
#define assert_runs(shell, script) assert_exits(shell, 0, script)
#define assert_mentions(text, part) check_mentions(text, part, __FILE__, __LINE__)

void check_exit(Terminal *shell, int status, const char *script, const char *file, int line);
void check_mentions(const char *text, const char *part, const char *file, int line);

// Returns the content of a file in the folder, with a NUL after it.
const char *shell_file(Terminal *shell, const char *name);

// Returns a number from the top level of a JSON object, or from an array there if `index` is not negative.
double number_in_json(const char *json, const char *key, int index);
