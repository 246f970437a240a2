// Test prints for setting up a printer. docs/printers.md says how to read them.
#pragma once

#include "job.h"

// `test` is one of the names that oc_calibrate takes.
oc_status plan_test_print(const Task *task, const char *test, const Settings *settings, Plan *plan);
// The same, and predicts where it falls if the material is known.
oc_status plan_calibration(const Task *task, const char *test, const Settings *settings, Plan *plan);
