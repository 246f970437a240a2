// For tests that go through the public header.
#pragma once

#include "support/harness.h"

#include "mesh/mesh.h"

// Output gathered in an arena, with a NUL after it.
typedef struct {
    Arena *arena;
    LIST(char) bytes;
} Gathered;

// An oc_sink for a Gathered.
bool gather(void *gathered, const void *bytes, size_t size);

oc_status model_from_mesh(oc_context *context, const Mesh *mesh, oc_model **model);
