// Splits a mesh's edges one at a time. The mesh stays conforming and connected.
#pragma once

#include "geometry/mesh.h"

typedef struct {
    Arena *arena;
    Mesh mesh; // as it stands
    LIST(Vec3) vertices;
    IntList corners, across;
} Subdivision;

// The mesh is borrowed, and is copied at the first split.
Subdivision subdivision_new(Arena *arena, const Mesh *mesh);

// Puts a new last vertex on the edge. The triangle on either side keeps the part at its edge's start, and adds the
// other part as a new last triangle.
void subdivide_edge(Subdivision *subdivision, int edge, Vec3 at);
