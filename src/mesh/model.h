// A model as read from a file.
#pragma once

#include "base/writer.h"
#include "mesh/mesh.h"

typedef struct {
    Mesh mesh;          // repaired; empty when no triangle has any area
    const char *format; // "stl", "obj", "ply", "off", "3mf" or "arrays"
    bool states_unit;   // so its size is known to be in mm
    int triangles_read;
    int left_out; // objects that the file marks as not for printing
    Box box_read;
    Repairs repairs;
} Model;

oc_status model_open(const Task *task, const char *path, Model *model);
oc_status model_read(const Task *task, const void *bytes, size_t size, Model *model);
oc_status model_from_arrays(const Task *task, const double *vertices, size_t vertex_count, const uint32_t *triangles,
                            size_t triangle_count, Model *model);

oc_status write_model_json(const Task *task, Writer *writer, const Model *model);
void write_model_summary(const Task *task, Writer *writer, const Model *model);

void write_stl(Writer *writer, const Mesh *mesh);
