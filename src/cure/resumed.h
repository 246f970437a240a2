// A resumed print must go on with the wall that the failed one was given.
#pragma once

#include "job.h"

// Makes the change to the whole print, leaves out what stands, and predicts the rest.
oc_status change_before_resuming(const Task *task, oc_status (*change)(const Task *, Plan *), Plan *plan);
