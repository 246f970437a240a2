// The public call for test prints.
#include "calibrate/calibrate.h"
#include "api/handles.h"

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
