// Plans a changed print again.
#pragma once

#include "job.h"

// Runs the stages from `first` on, and predicts nothing. Gives up that stage's and the later ones' notices.
oc_status plan_again(const Task *task, Stage first, Plan *plan);

// The same for a copy of the plan in a trial task. Returns false if it cannot be printed.
bool try_plan(const Task *trial, Stage first, Plan *plan);

const char *arena_phrase(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
