// Makes a sound mesh of the triangles that a file holds.
#pragma once

#include "geometry/mesh.h"

// Welds a soup, closes hairline cracks, drops degenerate and repeated triangles, and connects the rest. Each part is
// wound one way where it can be, outward if closed, but inward if it is a cavity: a closed part within another, which
// the soup winds against it. Otherwise the result does not depend on the soup's order or winding.
Mesh mesh_repair(const Task *task, const Mesh *soup);

// What a repair found.
typedef struct {
    int degenerate_triangles, repeated_triangles; // dropped
    int crack_vertices;                           // moved onto a neighbour across a crack
    int t_junctions;                              // vertices joined to the edge that they lay on
    int non_manifold_edges;                       // shared by three triangles or more
} Repairs;

// The same as mesh_repair, and says what it found.
Mesh mesh_repair_and_count(const Task *task, const Mesh *soup, Repairs *repairs);
