// The report's list of pauses.
#pragma once

#include "base/json.h"
#include "path/toolpath.h"

// `seconds` gives the time at which each move ends.
void add_pauses(Json report, const Toolpath *toolpath, const float *seconds);
