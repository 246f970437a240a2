// What lies behind the public handles, and how a public call runs.
#pragma once

#include "base/writer.h"
#include "job/cache.h"
#include "project/project.h"

struct oc_context {
    int threads;
    oc_progress progress;
    void *user;
    char error[MESSAGE_SIZE];
    char failure[8 * MESSAGE_SIZE]; // the error as a notice in JSON
    Arena *last_call;               // holds strings that are valid until the next call
};

// Each handle lives in its own arena, and is freed by freeing that.
struct oc_settings {
    Arena *arena;
    Settings values;
    const struct Import *import; // that made them, or NULL
};

struct oc_model {
    Arena *arena;
    Model model;
};

struct oc_plan {
    Arena *arena;
    Plan plan;
    StageValue *shared; // what it holds of a job's stages, or NULL
};

const Project *scene_project(const oc_scene *scene);

// Makes a plan's handle in the task's arena. `cache` may be NULL.
oc_status slice_project(const Task *task, JobCache *cache, const Project *project, const oc_settings *settings,
                        oc_plan **plan);

typedef oc_status (*CallBody)(const Task *task, void *data);

// Runs a public call in the "C" locale, and records its error. The task's arena lasts until the context's next call.
oc_status api_call(oc_context *context, CallBody body, void *data);
// The same, for a call that makes a handle: on success the task's arena is the handle's to free.
oc_status api_create(oc_context *context, CallBody body, void *data);

typedef oc_status (*WriteBody)(const Task *task, const void *handle, int output, Writer *writer);

// The same, for a call that writes one of a handle's outputs to a sink.
oc_status api_write(oc_context *context, WriteBody body, const void *handle, int output, oc_sink sink, void *user);
