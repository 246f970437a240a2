// What every test needs: cmocka, a task that is freed afterwards, the reference rigs and seeded chance.
#pragma once

#include "base/task.h"
#include "printer/settings.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

int task_setup(void **state);
int task_teardown(void **state);

// Lists a test whose *state is a Task.
#define TEST(name) cmocka_unit_test_setup_teardown(name, task_setup, task_teardown)

#define assert_near(value, expected, margin)                                                                           \
    check_between(value, (expected) - (margin), (expected) + (margin), #value, __FILE__, __LINE__)
#define assert_between(value, lo, hi) check_between(value, lo, hi, #value, __FILE__, __LINE__)
#define assert_ok(task, call) check_ok(task, call, __FILE__, __LINE__)

void check_between(double value, double lo, double hi, const char *name, const char *file, int line);
void check_ok(const Task *task, oc_status status, const char *file, int line);

Settings clay_rig(void);
Settings fdm_rig(void);

// Returns a number from lo up to hi, and advances the seed.
double random_between(uint64_t *seed, double lo, double hi);
