// Takes meshes apart and puts them together, without connecting them afresh.
#pragma once

#include "geometry/mesh.h"

typedef struct {
    Mesh mesh;
    int *triangles, *vertices; // for each of its own, the one that it was in the whole
} MeshPiece;

// Returns a piece for each label from 0 to count - 1. Triangles keep their order; those labelled -1 are left out. A
// piece that is the whole shares its arrays.
MeshPiece *mesh_separate(Arena *arena, const Mesh *mesh, const int *labels, int count);

// Triangles keep their order. A single mesh is shared.
Mesh meshes_joined(Arena *arena, const Mesh *meshes, int count);

// Returns the mesh, wound the other way.
Mesh mesh_inside_out(Arena *arena, const Mesh *mesh);
