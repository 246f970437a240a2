#include "cure/replan.h"

#include <stdarg.h>
#include <stdio.h>

static oc_status run_stages(const Task *task, Stage first, Plan *plan) {
    for (Stage stage = first; stage < STAGE_COUNT; stage++) TRY(run_stage(task, stage, plan));
    return OC_OK;
}

oc_status plan_again(const Task *task, Stage first, Plan *plan) {
    task->journal->notices.count = min_int(task->journal->notices.count, plan->notices_before[first]);
    return run_stages(task, first, plan);
}

bool try_plan(const Task *trial, Stage first, Plan *plan) {
    oc_status status = run_stages(trial, first, plan);
    if (status == OC_ERROR_MEMORY || status == OC_ERROR_CANCELLED) arena_escape(trial->arena, status);
    return status == OC_OK;
}

const char *arena_phrase(Arena *arena, const char *format, ...) {
    char text[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return arena_string(arena, text);
}
