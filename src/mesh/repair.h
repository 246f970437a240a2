// The steps of mesh_repair.
#pragma once

#include "mesh/mesh.h"

// Returns the soup in its canonical form, unconnected. Equal vertices are welded, and sorted by z, y and x. Each
// triangle's corners rise, and triangles are sorted by them. Unused vertices, repeated triangles, and triangles that
// have a corner twice are dropped; so are those no wider than `sliver` times their length.
Mesh mesh_tidy(const Task *task, const Mesh *soup, double sliver, Repairs *repairs);

// These two take a connected mesh and return how many vertices they joined. After a change it is a soup again.
int weld_cracks(const Task *task, Mesh *mesh);
int split_t_junctions(const Task *task, Mesh *mesh);

// Winds each part of a connected mesh one way, and away from its middle.
void mesh_orient(const Task *task, Mesh *mesh);
