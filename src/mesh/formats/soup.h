// Gathers what a reader finds, and holds it to the limits. Storage grows with the data, never by a claimed count.
#pragma once

#include "base/task.h"
#include "geometry/mesh.h"
#include "mesh/formats/limits.h"

// What a reader did that the user should hear of.
typedef struct {
    int unprinted; // shapes that the file marks as modifiers, as supports or as not printable
    int negatives; // shapes that were cut out of others
    int off_plate; // objects that stand on no plate
    int sunk;      // objects that were cut off at the bed
    bool lacks_end_mark;
} ReadingNotes;

typedef struct Soup {
    Arena *arena;
    const char *format;
    bool states_unit;
    ReadingNotes notes;      // of the whole file, in its first soup
    int plate;               // of a slicer's project, from 1
    const char *plate_name;  // or NULL
    struct Soup *next_plate; // in an arena within this one's
    int triangles_drawn;     // before negative parts were cut out; 0 in a format that has none
    LIST(Vec3) vertices;
    IntList corners;    // three for each triangle
    IntList face;       // the corners of the face being read
    IntList polygons;   // each is its number of corners, then the corners; they may come before their vertices
    int triangle_count; // with those that the polygons will give
} Soup;

Soup soup_new(const Task *task);

// These refuse what is past the limits.
oc_status check_model_point(const Task *task, Vec3 p);
oc_status check_model_counts(const Task *task, uint64_t vertex_count, uint64_t triangle_count);

oc_status soup_add_vertex(const Task *task, Soup *soup, Vec3 p);
// Adds a corner to the face being read. The reader must in the end give `vertex_count` vertices, or fail.
oc_status soup_add_corner(const Task *task, Soup *soup, int64_t vertex, int64_t vertex_count);
// A face of fewer than three corners is a point or a line, and is left out.
oc_status soup_end_face(const Task *task, Soup *soup);
oc_status soup_add_mesh(const Task *task, Soup *soup, const Mesh *mesh);

static inline Mesh soup_mesh(const Soup *soup) {
    return (Mesh){soup->vertices.at, soup->corners.at, NULL, soup->vertices.count, soup->corners.count / 3};
}

// Cuts each polygon of n corners into n - 2 triangles, once all vertices are read.
oc_status soup_cut_polygons(const Task *task, Soup *soup);

// Like TRY, and puts the place before the message, as in "line 12: ".
#define TRY_AT(task, noun, number, call)                                                                               \
    do {                                                                                                               \
        oc_status placed_ = (call);                                                                                    \
        if (placed_ != OC_OK) return FAIL(task, placed_, "%s %ld: %s", noun, (long)(number), (task)->journal->error);  \
    } while (0)
