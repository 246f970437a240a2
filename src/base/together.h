// Runs two pieces of work side by side. A thread that runs out of work joins the parallel loops of the other piece.
#pragma once

#include "base/task.h"

typedef oc_status (*SideBody)(const Task *task, void *data);

// Gives the results, the notices and the status that running `first` and then `second` would. Neither may change what
// the other reads, and `second` may allocate only through its own task, which does not report progress.
oc_status task_together(const Task *task, SideBody first, SideBody second, void *data);
