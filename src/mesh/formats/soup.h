// Gathers what a reader finds, and holds it to the limits. Storage grows with the data, never by a claimed count.
#pragma once

#include "base/task.h"
#include "geometry/vec.h"
#include "mesh/formats/limits.h"

typedef struct {
    Arena *arena;
    const char *format;
    bool states_unit;
    int left_out; // objects that the file marks as not for printing
    LIST(Vec3) vertices;
    IntList corners;    // three for each triangle
    IntList face;       // the corners of the face being read
    IntList polygons;   // each is its number of corners, then the corners; they may come before their vertices
    int triangle_count; // with those that the polygons will give
} Soup;

Soup soup_new(const Task *task);

// Refuses counts past the limits.
oc_status check_model_counts(const Task *task, uint64_t vertex_count, uint64_t triangle_count);

oc_status soup_add_vertex(const Task *task, Soup *soup, Vec3 p);
// Adds a corner to the face being read. The reader must in the end give `vertex_count` vertices, or fail.
oc_status soup_add_corner(const Task *task, Soup *soup, int64_t vertex, int64_t vertex_count);
// A face of fewer than three corners is a point or a line, and is left out.
oc_status soup_end_face(const Task *task, Soup *soup);

// Cuts each polygon of n corners into n - 2 triangles, once all vertices are read.
oc_status soup_cut_polygons(const Task *task, Soup *soup);

// Like TRY, and puts the place before the message, as in "line 12: ".
#define TRY_AT(task, noun, number, call)                                                                               \
    do {                                                                                                               \
        oc_status placed_ = (call);                                                                                    \
        if (placed_ != OC_OK) return FAIL(task, placed_, "%s %ld: %s", noun, (long)(number), (task)->journal->error);  \
    } while (0)
