// Test prints for setting up a printer. docs/printers.md says how to read them.
#pragma once

#include "job.h"

// `test` is "flow", "slope" or "overhang".
oc_status plan_calibration(const Task *task, const char *test, const Settings *settings, Plan *plan);
