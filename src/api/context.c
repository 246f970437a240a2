// The context, and the frame around every public call.
#include "api/handles.h"
#include "base/file.h"
#include "base/notices.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

const char *oc_context_failure(const oc_context *context) { return context ? context->failure : ""; }

static bool append_to_failure(void *user, const void *bytes, size_t size) {
    oc_context *context = user;
    size_t used = strlen(context->failure);
    if (size >= sizeof context->failure - used) return false;
    memcpy(context->failure + used, bytes, size);
    context->failure[used + size] = '\0';
    return true;
}

static oc_status describe_failure(const Task *task, void *data) {
    oc_context *context = data;
    Notice notice = task->journal->failure;
    notice.code = "error";
    notice.severity = SEVERITY_DANGER;
    notice.message = text_one_line(task->arena, context->error);
    Writer writer = writer_new(task->arena, append_to_failure, context);
    Json root = json_new(task->arena);
    json_notice_fields(root, &notice);
    TRY(json_finish(task, root, &writer));
    return writer_finish(task, &writer);
}

static oc_status run_call(oc_context *context, CallBody body, void *data, bool makes_handle) {
    if (!context) return OC_ERROR_USAGE;
    Arena *arena = arena_new();
    Journal journal = {.arena = arena, .progress = context->progress, .user = context->user};
    Task task = {arena, threads_available(context->threads), &journal};
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t before = plain ? uselocale(plain) : plain;
    oc_status status = arena && plain ? task_run(&task, body, data)
                                      : FAIL(&task, OC_ERROR_MEMORY, "out of memory; close other programs");
    snprintf(context->error, sizeof context->error, "%s", status == OC_OK ? "" : journal.error);
    context->failure[0] = '\0';
    if (status != OC_OK && status != OC_ERROR_MEMORY && task_run(&task, describe_failure, context) != OC_OK)
        context->failure[0] = '\0';
    if (plain) {
        uselocale(before);
        freelocale(plain);
    }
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
