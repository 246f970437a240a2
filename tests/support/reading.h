// Assertions on reading a model from memory.
#pragma once

#include "mesh/model.h"
#include "support/harness.h"
#include "support/mesh_files.h"

#include <string.h>

// Reads from a copy of the exact size, so that AddressSanitizer sees any read past the end.
static inline oc_status try_to_read(const Task *task, Bytes file, Model *model) {
    *model = (Model){0};
    return model_read(task, COPY(task->arena, char, file.at, file.size), file.size, model);
}

static inline Model must_read(const Task *task, Bytes file) {
    Model model;
    assert_ok(task, try_to_read(task, file, &model));
    return model;
}

static inline void assert_refused(const Task *task, Bytes file, oc_status expected, const char *cause) {
    Model model;
    oc_status status = try_to_read(task, file, &model);
    if (status == expected && strstr(task->journal->error, cause)) return;
    fail_msg("expected status %d for \"%s\", but got %d: %s", expected, cause, status, task->journal->error);
}

static inline void assert_size(Model model, Vec3 size) {
    assert_near(vec_distance(box_size(model.box_read), size), 0, 1e-9 * vec_length(size));
}
