// The public calls that check any slicer's G-code.
#include "api/handles.h"
#include "check/findings.h"
#include "check/reader.h"

struct oc_check {
    Arena *arena;
    Findings findings;
};

typedef struct {
    const char *path; // or NULL, to read the bytes
    Bytes bytes;
    const oc_settings *settings;
    oc_check **check;
} CheckCall;

static oc_status run_check(const Task *task, void *data) {
    const CheckCall *call = data;
    if ((!call->path && !call->bytes.at) || !call->settings || !call->check)
        return FAIL(task, OC_ERROR_USAGE, "a check needs G-code, settings and a place for the result; one is NULL");
    Task scratch = task_scratch(task);
    Bytes bytes = call->bytes;
    if (call->path) TRY(file_read(&scratch, call->path, LARGEST_GCODE, &bytes));
    oc_check *check = NEW(task->arena, oc_check, 1);
    check->arena = task->arena;
    TRY(check_gcode(task, bytes, &call->settings->values, &check->findings));
    arena_free(scratch.arena);
    *call->check = check;
    return OC_OK;
}

oc_status oc_check_open(oc_context *context, const char *path, const oc_settings *settings, oc_check **check) {
    if (check) *check = NULL;
    return api_create(context, run_check, &(CheckCall){.path = path, .settings = settings, .check = check});
}

oc_status oc_check_read(oc_context *context, const void *bytes, size_t size, const oc_settings *settings,
                        oc_check **check) {
    if (check) *check = NULL;
    return api_create(context, run_check, &(CheckCall){.bytes = {bytes, size}, .settings = settings, .check = check});
}

void oc_check_free(oc_check *check) {
    if (check) arena_free(check->arena);
}

bool oc_check_passed(const oc_check *check) { return check && !check->findings.faults.count; }

static oc_status write_check(const Task *task, const void *handle, int output, Writer *writer) {
    const oc_check *check = handle;
    if (!check) return FAIL(task, OC_ERROR_USAGE, "the check is NULL; make one with oc_check_open");
    if (output == OC_CHECK_JSON) return write_findings_json(task, &check->findings, writer);
    if (output != OC_CHECK_SUMMARY)
        return FAIL(task, OC_ERROR_USAGE, "a check has no output %d; pass an oc_check_output", output);
    write_findings_summary(&check->findings, writer);
    return OC_OK;
}

oc_status oc_check_write(oc_context *context, const oc_check *check, oc_check_output output, oc_sink sink, void *user) {
    return api_write(context, write_check, check, (int)output, sink, user);
}
