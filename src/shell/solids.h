// The closed parts of a model.
#pragma once

#include "geometry/mesh.h"

static const double ON_BED_MM = 0.01;

typedef struct {
    int *triangles; // of the model
    int count;
    Box box;
    double area, volume; // the volume is negative when the part is wound inward
    bool closed;         // but for small holes, and openings that the bed closes
    int cavity;          // the part that is the inside of this hollow one, or -1
    bool is_cavity;
} Part;

typedef LIST(Part) Parts;

Parts find_parts(Arena *arena, const Mesh *model);

// Judges from a few level sections whether a closed part could have a wall: one no thicker than `thickest` mm, or one
// that is thin for its girth. It is quick, and errs toward yes.
bool may_have_wall(const Mesh *model, const Part *part, double thickest);

// Builds a mesh from triangles of others.
typedef struct {
    Arena *arena;
    LIST(Vec3) vertices;
    IntList corners;
} MeshBuilder;

// Adds these triangles, or the first `count` if NULL, and the vertices that they use.
// `renumber` has a 0 for each vertex, and is left so.
void builder_add(MeshBuilder *builder, const Mesh *mesh, const int *triangles, int count, bool turned, int *renumber);
void builder_triangle(MeshBuilder *builder, int a, int b, int c);
// Returns the mesh, connected in the task's arena.
Mesh builder_mesh(const Task *task, const MeshBuilder *builder);
