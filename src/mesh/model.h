// A model as read from a file.
#pragma once

#include "base/writer.h"
#include "mesh/formats/soup.h"
#include "mesh/mesh.h"

// What is printed together. Only a slicer's project has more than one.
typedef struct {
    int number;       // from 1, as the slicer counts them
    const char *name; // or NULL
    Mesh mesh;
    int triangles_read;
    Box box_read; // once negative parts are cut out
    Repairs repairs;
} Plate;

// The mesh and its figures are those of the first plate.
typedef struct {
    Mesh mesh;          // repaired; empty when no triangle has any area
    const char *format; // "stl", "obj", "ply", "off", "3mf" or "arrays"
    bool states_unit;   // so its size is known to be in mm
    int triangles_read;
    int left_out; // shapes of the whole file that are not printed themselves
    Box box_read;
    Repairs repairs;
    LIST(Plate) plates; // those that hold anything
    ReadingNotes notes;
} Model;

oc_status model_open(const Task *task, const char *path, Model *model);
oc_status model_read(const Task *task, const void *bytes, size_t size, Model *model);
oc_status model_from_arrays(const Task *task, const double *vertices, size_t vertex_count, const uint32_t *triangles,
                            size_t triangle_count, Model *model);

// Gives the mesh of the plate with this number, or for 0 of the first, and the notices that go with the model.
oc_status model_plate(const Task *task, const Model *model, int number, const Mesh **mesh);

oc_status write_model_json(const Task *task, Writer *writer, const Model *model);
void write_model_summary(const Task *task, Writer *writer, const Model *model);

void write_stl(Writer *writer, const Mesh *mesh);
