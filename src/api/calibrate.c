// The public calls for test prints.
#include "calibrate/calibrate.h"
#include "api/handles.h"
#include "calibrate/fit.h"

typedef struct {
    const char *test;
    const oc_settings *settings;
    oc_plan **plan;
} CalibrateCall;

static oc_status calibrate(const Task *task, void *data) {
    const CalibrateCall *call = data;
    if (!call->test || !call->settings || !call->plan)
        return FAIL(task, OC_ERROR_USAGE, "oc_calibrate needs a test, settings and a place for the plan; one is NULL");
    oc_plan *plan = NEW(task->arena, oc_plan, 1);
    plan->arena = task->arena;
    TRY(plan_calibration(task, call->test, &call->settings->values, &plan->plan));
    *call->plan = plan;
    return OC_OK;
}

oc_status oc_calibrate(oc_context *context, const char *test, const oc_settings *settings, oc_plan **plan) {
    if (plan) *plan = NULL;
    return api_create(context, calibrate, &(CalibrateCall){test, settings, plan});
}

typedef struct {
    oc_settings *settings;
    const char *falls;
} FitCall;

static oc_status fit(const Task *task, const void *handle, int output, Writer *writer) {
    (void)output;
    const FitCall *call = handle;
    if (!call->settings || !call->falls)
        return FAIL(task, OC_ERROR_USAGE, "oc_fit_clay needs settings and the heights of the falls; one is NULL");
    return fit_material(task, call->falls, &call->settings->values, writer);
}

static bool discard(void *user, const void *bytes, size_t size) {
    (void)user, (void)bytes, (void)size;
    return true;
}

oc_status oc_fit_clay(oc_context *context, oc_settings *settings, const char *falls, oc_sink sink, void *user) {
    return api_write(context, fit, &(FitCall){settings, falls}, 0, sink ? sink : discard, user);
}
