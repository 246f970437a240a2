// The steps of mesh_repair.
#pragma once

#include "mesh/mesh.h"

// Returns the soup in its canonical form, unconnected. Equal vertices are welded, and sorted by z, y and x. Each
// triangle's corners rise, and triangles are sorted by them. Unused vertices, repeated triangles, and triangles that
// have a corner twice are dropped.
Mesh mesh_tidy(const Task *task, const Mesh *soup, Repairs *repairs);

// Returns the soup without the faces at which its solids abut. `number` welds its vertices, and `is_repeated` tells for
// each number whether a repeated triangle has it.
Mesh without_contact_faces(Arena *arena, const Mesh *soup, const int *number, const bool *is_repeated);

// These four take a connected mesh, and return whether they changed it. If so, it is a soup again.
bool remove_contact_sheets(const Task *task, Mesh *mesh, Repairs *repairs);
bool weld_cracks(const Task *task, Mesh *mesh, Repairs *repairs);
bool remove_slivers(const Task *task, Mesh *mesh, Repairs *repairs);
bool split_t_junctions(const Task *task, Mesh *mesh, Repairs *repairs);

// Winds each part of a connected mesh one way, and away from its middle.
void mesh_orient(const Task *task, Mesh *mesh);
void turn_triangles(Mesh *mesh, const bool *is_turned);

// If mesh_orient left a seam in a closed mesh, pairs the triangles at its non-manifold edges anew, and winds it again.
void unwind_pinches(const Task *task, Mesh *mesh);

// After mesh_orient, winds inward each closed part that lies within another, if the soup that was `drawn` winds it
// against that one. The mesh must then be tidy. With no soup, it takes every second of nested parts as a cavity.
void wind_cavities(const Task *task, Mesh *mesh, const Mesh *drawn);
