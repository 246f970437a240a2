// Finds and applies the least change that gives a print the margin asked for.
#pragma once

#include "job.h"

// The plan has its prediction, and gets a new one. Fails, with the greatest size that stands, where nothing helps.
oc_status cure_plan(const Task *task, Plan *plan);
