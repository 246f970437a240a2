// The public calls that check any slicer's G-code.
#include "api/handles.h"
#include "check/findings.h"
#include "check/reader.h"
#include "output/arrays.h"
#include "printer/bed.h"

// In bead widths, of all beads together: overhang is measured along them, and this is 60 km of an FDM bead.
static const double LONGEST_MEASURED = 1e8;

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

size_t oc_check_move_count(const oc_check *check) { return check ? (size_t)check->findings.toolpath.moves.count : 0; }

// A file may hold any number. Beads beyond the printer are faults already, and no bead is as thick as it is wide.
static oc_status measurable_beads(const Task *task, const Findings *findings, Toolpath *toolpath) {
    const Settings *settings = &findings->settings;
    const Moves *read = &findings->toolpath.moves;
    Move *moves = COPY(task->arena, Move, read->at, read->count);
    *toolpath = (Toolpath){.moves = {moves, read->count, 0}};
    double length = 0;
    for (int i = 1; i < read->count; i++) {
        for (const Move *end = &moves[i - 1]; end <= &moves[i]; end++)
            if (bed_margin(settings, end->tip) < -settings->bed_overtravel || end->tip.z < 0 ||
                end->tip.z > settings->bed_z)
                moves[i].role = OC_ROLE_TRAVEL;
        moves[i].thickness = (float)min(moves[i].thickness, max(moves[i].width, settings->max_layer_height));
        if (moves[i].role != OC_ROLE_TRAVEL) length += vec_distance(moves[i - 1].tip, moves[i].tip);
    }
    if (length <= LONGEST_MEASURED * settings->bead_width) return OC_OK;
    return FAIL(task, OC_ERROR_LIMIT, "the G-code's beads are too long to measure their overhang; check it in parts");
}

typedef struct {
    const oc_check *check;
    oc_array array;
    float *values;
} CheckArrayCall;

static oc_status get_array(const Task *task, void *data) {
    const CheckArrayCall *call = data;
    if (!call->check || !call->values || (unsigned)call->array > OC_ARRAY_OVERHANG)
        return FAIL(task, OC_ERROR_USAGE,
                    "oc_check_array needs a check, an oc_array and room for oc_check_move_count numbers");
    const Findings *findings = &call->check->findings;
    Task scratch = task_scratch(task);
    Toolpath toolpath = findings->toolpath;
    if (call->array == OC_ARRAY_OVERHANG) TRY(measurable_beads(&scratch, findings, &toolpath));
    fill_array(&scratch, &toolpath, &findings->settings, call->array, call->values);
    arena_free(scratch.arena);
    return OC_OK;
}

oc_status oc_check_array(oc_context *context, const oc_check *check, oc_array array, float *values) {
    return api_call(context, get_array, &(CheckArrayCall){check, array, values});
}
