// The last stage: whether the print stands, and what makes it. It may run the earlier stages again.
#pragma once

#include "job.h"

// Predicts collapse, applies `cure` and `allow_sag`, and gives the notices. It does nothing to a plan whose material
// is not given. Whatever it changes, it replaces: the values of earlier stages are never written to.
oc_status stand_plan(const Task *task, Plan *plan);
