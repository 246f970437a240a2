// A toolpath as one array for each quantity, for programs that draw it.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

// `values` has room for a number for each move.
void fill_array(const Task *task, const Toolpath *toolpath, const Settings *settings, oc_array array, float *values);
