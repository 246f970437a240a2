// The report's account of what a print leaves out and adds.
#pragma once

#include "base/json.h"
#include "check/coverage/coverage.h"

void add_coverage(Json report, const Coverage *coverage);
