// The public face of a plan: making one, and its outputs, figures and arrays.
#include "api/handles.h"

#include "cure/stand.h"
#include "output/arrays.h"
#include "output/margins.h"
#include "output/picture.h"
#include "output/print_file.h"
#include "output/report.h"

oc_status slice_project(const Task *task, JobCache *cache, const Project *project, const oc_settings *settings,
                        oc_plan **plan) {
    oc_plan *handle = NEW(task->arena, oc_plan, 1);
    handle->arena = task->arena;
    Settings values = settings->values;
    values.picture = project->picture;
    TRY(cache ? plan_with_cache(task, cache, &project->scene, &values, &handle->plan)
              : plan_scene(task, &project->scene, &values, &handle->plan));
    TRY(stand_plan(task, &handle->plan));
    // The plan may outlive the picture and the models, whose triangles these may borrow.
    handle->plan.settings.picture = NULL;
    handle->plan.placement.mesh = (Mesh){0};
    handle->plan.shell = (Shell){0};
    handle->plan.layering.field = (LayerField){0};
    if (cache) handle->shared = stage_value_hold(cache->last);
    *plan = handle;
    return OC_OK;
}

typedef struct {
    const oc_model *model;
    const oc_settings *settings;
    oc_plan **plan;
} SliceCall;

static oc_status slice(const Task *task, void *data) {
    const SliceCall *call = data;
    if (!call->model || !call->settings || !call->plan)
        return FAIL(task, OC_ERROR_USAGE, "oc_slice needs a model, settings and a place for the plan; one is NULL");
    Project project = {.scene = lone_scene(task->arena, &call->model->model, &call->settings->values)};
    return slice_project(task, NULL, &project, call->settings, call->plan);
}

oc_status oc_slice(oc_context *context, const oc_model *model, const oc_settings *settings, oc_plan **plan) {
    if (plan) *plan = NULL;
    return api_create(context, slice, &(SliceCall){model, settings, plan});
}

void oc_plan_free(oc_plan *plan) {
    if (!plan) return;
    stage_value_release(plan->shared);
    arena_free(plan->arena);
}

static oc_status refuse_missing_plan(const Task *task) {
    return FAIL(task, OC_ERROR_USAGE, "the plan is NULL; make one with oc_slice");
}

static oc_status write_print(const Task *task, const Plan *plan, const Toolpath *toolpath, const Estimate *estimate,
                             int output, Writer *writer) {
    Print print = {.toolpath = toolpath, .estimate = estimate, .placement = &plan->placement.transform};
    bool is_packed = output == OC_PLAN_GCODE_3MF || output == OC_PLAN_SUPPORT_GCODE_3MF;
    return write_print_file(task, print, &plan->settings, is_packed, writer);
}

static oc_status write_supports(const Task *task, const Plan *plan, int output, Writer *writer) {
    const Supports *supports = &plan->supports;
    if (!plan->settings.supports)
        return FAIL(task, OC_ERROR_USAGE, "no supports were planned; set supports to true before slicing");
    if (output == OC_PLAN_SUPPORT_STL)
        write_stl(writer, &supports->body);
    else if (supports->toolpath.moves.count)
        return write_print(task, plan, &plan->support_toolpath, &plan->support_estimate, output, writer);
    else
        write_text(writer, "; onecoil planned no supports for this print.\n");
    return OC_OK;
}

static void write_preview(const Task *task, const Plan *plan, Writer *writer) {
    const uint8_t *paints;
    Toolpath shown = paint_margins(task->arena, plan, &paints);
    Bytes png = draw_painted(task, &shown, paints, &plan->supports.toolpath, &plan->coverage, &plan->settings);
    write_bytes(writer, png.at, png.size);
}

static oc_status write_plan(const Task *task, const void *handle, int output, Writer *writer) {
    if (!handle) return refuse_missing_plan(task);
    const Plan *plan = &((const oc_plan *)handle)->plan;
    task_stage(task, output == OC_PLAN_PREVIEW ? "drawing" : "writing", 0);
    switch (output) {
    case OC_PLAN_GCODE:
    case OC_PLAN_GCODE_3MF: return write_print(task, plan, &plan->toolpath, &plan->estimate, output, writer);
    case OC_PLAN_REPORT: return write_report(task, plan, writer);
    case OC_PLAN_SUMMARY: write_summary(plan, writer); return OC_OK;
    case OC_PLAN_PREVIEW: write_preview(task, plan, writer); return OC_OK;
    case OC_PLAN_POLYLINES: write_polylines(task, &plan->toolpath, writer); return OC_OK;
    case OC_PLAN_SUPPORT_GCODE:
    case OC_PLAN_SUPPORT_GCODE_3MF:
    case OC_PLAN_SUPPORT_STL: return write_supports(task, plan, output, writer);
    default: return FAIL(task, OC_ERROR_USAGE, "a plan has no output %d; pass an oc_plan_output", output);
    }
}

oc_status oc_plan_write(oc_context *context, const oc_plan *plan, oc_plan_output output, oc_sink sink, void *user) {
    return api_write(context, write_plan, plan, (int)output, sink, user);
}

typedef struct {
    const oc_plan *plan;
    const char *key;
    double *value;
} FigureCall;

static oc_status get_figure(const Task *task, void *data) {
    const FigureCall *call = data;
    if (!call->plan) return refuse_missing_plan(task);
    if (!call->key || !call->value)
        return FAIL(task, OC_ERROR_USAGE, "oc_plan_figure needs a key and a place for the value; one is NULL");
    return report_figure(task, &call->plan->plan, call->key, call->value);
}

oc_status oc_plan_figure(oc_context *context, const oc_plan *plan, const char *key, double *value) {
    return api_call(context, get_figure, &(FigureCall){plan, key, value});
}

// Returns NULL for a value outside the enum.
static const Toolpath *toolpath_of(const oc_plan *plan, oc_toolpath which) {
    if (which == OC_TOOLPATH_SHELL) return &plan->plan.toolpath;
    return which == OC_TOOLPATH_SUPPORTS ? &plan->plan.support_toolpath : NULL;
}

size_t oc_plan_move_count(const oc_plan *plan, oc_toolpath toolpath) {
    const Toolpath *chosen = plan ? toolpath_of(plan, toolpath) : NULL;
    return chosen ? (size_t)chosen->moves.count : 0;
}

typedef struct {
    const oc_plan *plan;
    oc_toolpath toolpath;
    oc_array array;
    float *values;
} ArrayCall;

static oc_status get_array(const Task *task, void *data) {
    const ArrayCall *call = data;
    if (!call->plan) return refuse_missing_plan(task);
    const Toolpath *toolpath = toolpath_of(call->plan, call->toolpath);
    if (!toolpath || (unsigned)call->array > OC_ARRAY_FALL_Z)
        return FAIL(task, OC_ERROR_USAGE, "a plan has no such array; pass an oc_toolpath and an oc_array");
    if (!toolpath->moves.count) return OC_OK;
    if (!call->values) return FAIL(task, OC_ERROR_USAGE, "values is NULL; pass room for oc_plan_move_count numbers");
    if (call->array >= OC_ARRAY_MARGIN) {
        const Collapse *collapse = call->toolpath == OC_TOOLPATH_SHELL ? &call->plan->plan.collapse : NULL;
        fill_collapse_array(collapse, call->array, toolpath->moves.count, call->values);
        return OC_OK;
    }
    Task scratch = task_scratch(task);
    fill_array(&scratch, toolpath, &call->plan->plan.settings, call->array, call->values);
    arena_free(scratch.arena);
    return OC_OK;
}

oc_status oc_plan_array(oc_context *context, const oc_plan *plan, oc_toolpath toolpath, oc_array array, float *values) {
    return api_call(context, get_array, &(ArrayCall){plan, toolpath, array, values});
}
