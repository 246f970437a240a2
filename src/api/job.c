// The public face of a job, which plans again only what has changed.
#include "api/handles.h"

struct oc_job {
    Arena *arena;
    JobCache cache;
};

static oc_status make_job(const Task *task, void *data) {
    oc_job **job = data;
    if (!job) return FAIL(task, OC_ERROR_USAGE, "oc_job_new needs a place for the job; it is NULL");
    *job = COPY(task->arena, oc_job, &(oc_job){.arena = task->arena}, 1);
    return OC_OK;
}

oc_status oc_job_new(oc_context *context, oc_job **job) {
    if (job) *job = NULL;
    return api_create(context, make_job, job);
}

void oc_job_free(oc_job *job) {
    if (!job) return;
    stage_value_release(job->cache.last);
    arena_free(job->arena);
}

typedef struct {
    oc_job *job;
    const oc_scene *scene;
    const oc_settings *settings;
    oc_plan **plan;
} JobCall;

static oc_status slice_job(const Task *task, void *data) {
    const JobCall *call = data;
    if (!call->job || !call->scene || !call->settings || !call->plan)
        return FAIL(task, OC_ERROR_USAGE,
                    "oc_job_slice needs a job, a scene, settings and a place for the plan; one is NULL");
    return slice_project(task, &call->job->cache, scene_project(call->scene), call->settings, call->plan);
}

oc_status oc_job_slice(oc_context *context, oc_job *job, const oc_scene *scene, const oc_settings *settings,
                       oc_plan **plan) {
    if (plan) *plan = NULL;
    return api_create(context, slice_job, &(JobCall){job, scene, settings, plan});
}
