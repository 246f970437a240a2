// A model as read from a file.
#pragma once

#include "base/writer.h"
#include "mesh/mesh.h"

typedef struct {
    Mesh mesh; // repaired
    const char *format;
    int triangles_read;
    Box box_read;
} Model;

oc_status model_read(const Task *task, const void *bytes, size_t size, Model *model);

void write_stl(Writer *writer, const Mesh *mesh);
