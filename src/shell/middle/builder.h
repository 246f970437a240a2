// Builds a mesh from triangles of others.
#pragma once

#include "shell/parts.h"

typedef struct {
    Arena *arena;
    LIST(Vec3) vertices;
    IntList corners;
} MeshBuilder;

// Adds these triangles, or the first `count` if NULL, and the vertices that they use.
// `renumber` has a 0 for each vertex, and is left so.
void builder_add(MeshBuilder *builder, const Mesh *mesh, const int *triangles, int count, int *renumber);
void builder_triangle(MeshBuilder *builder, int a, int b, int c);
// Returns the mesh, connected in the task's arena.
Mesh builder_mesh(const Task *task, const MeshBuilder *builder);
