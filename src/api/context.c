// The context, and the frame around every public call.
#include "api/handles.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

const char *oc_version(void) { return OC_VERSION; }

oc_context *oc_context_new(void) { return calloc(1, sizeof(oc_context)); }

void oc_context_free(oc_context *context) {
    if (context) arena_free(context->last_call);
    free(context);
}

void oc_context_set_threads(oc_context *context, int threads) {
    if (context) context->threads = threads;
}

void oc_context_set_progress(oc_context *context, oc_progress progress, void *user) {
    if (!context) return;
    context->progress = progress;
    context->user = user;
}

const char *oc_context_error(const oc_context *context) {
    return context ? context->error : "the context is NULL; make one with oc_context_new";
}

static oc_status run_call(oc_context *context, CallBody body, void *data, bool makes_handle) {
    if (!context) return OC_ERROR_USAGE;
    Arena *arena = arena_new();
    Journal journal = {.arena = arena, .progress = context->progress, .user = context->user};
    Task task = {arena, threads_available(context->threads), &journal};
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    oc_status status;
    if (arena && plain) {
        locale_t before = uselocale(plain);
        status = task_run(&task, body, data);
        uselocale(before);
    } else {
        status = FAIL(&task, OC_ERROR_MEMORY, "out of memory; close other programs");
    }
    if (plain) freelocale(plain);
    snprintf(context->error, sizeof context->error, "%s", status == OC_OK ? "" : journal.error);
    arena_free(context->last_call); // only now, since an argument may have lain in it
    context->last_call = status == OC_OK && !makes_handle ? arena : NULL;
    if (status != OC_OK) arena_free(arena);
    return status;
}

oc_status api_call(oc_context *context, CallBody body, void *data) { return run_call(context, body, data, false); }

oc_status api_create(oc_context *context, CallBody body, void *data) { return run_call(context, body, data, true); }

typedef struct {
    WriteBody body;
    const void *handle;
    int output;
    oc_sink sink;
    void *user;
} WriteCall;

static oc_status run_write(const Task *task, void *data) {
    const WriteCall *call = data;
    if (!call->sink) return FAIL(task, OC_ERROR_USAGE, "the sink is NULL; pass a function that takes the output");
    Task scratch = task_scratch(task);
    Writer writer = writer_new(scratch.arena, call->sink, call->user);
    TRY(call->body(&scratch, call->handle, call->output, &writer));
    TRY(writer_finish(task, &writer));
    arena_free(scratch.arena);
    return OC_OK;
}

oc_status api_write(oc_context *context, WriteBody body, const void *handle, int output, oc_sink sink, void *user) {
    return api_call(context, run_write, &(WriteCall){body, handle, output, sink, user});
}
