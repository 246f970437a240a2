// A parallel loop for steps too small to be given out one by one.
#pragma once

#include "base/task.h"

// Handles the items from `first` up to `end`. It may not allocate or fail.
typedef void (*RangeBody)(int first, int end, void *data);

// Covers the items 0 to count - 1 with ranges, which are the same for any number of threads.
void task_parallel_ranges(const Task *task, int count, RangeBody body, void *data);
