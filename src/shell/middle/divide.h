// Divides a connected mesh's triangles without changing its shape.
#pragma once

#include "geometry/mesh.h"

// Halves edges that are longer than `longest` mm, until none is or the mesh has grown large.
Mesh divide_long_edges(const Task *task, const Mesh *mesh, double longest);

// Divides the triangles that cross a level plane. Gives for each triangle the one that it came from.
Mesh divide_at_height(const Task *task, const Mesh *mesh, double z, int **parents);
