// The one way to divide a mesh: by splitting edges. It keeps its shape, and stays conforming and connected.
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

typedef struct {
    Vec3 normal;   // a unit vector
    double offset; // mm along it
} Plane;

static inline double height_above(Plane plane, Vec3 p) { return vec_dot(p, plane.normal) - plane.offset; }

// Splits the edges that cross the plane. A vertex within `near` mm is taken to lie on it, which saves slivers.
Mesh subdivide_at_plane(Arena *arena, const Mesh *mesh, Plane plane, double near);

// The same for a level plane, with the new vertices at exactly that height.
static inline Mesh subdivide_at_height(Arena *arena, const Mesh *mesh, double z) {
    return subdivide_at_plane(arena, mesh, (Plane){{0, 0, 1}, z}, 1e-4);
}

// Halves edges, the longest first, until none is longer than `longest` mm or there are about `enough` triangles.
Mesh subdivide_long_edges(Arena *arena, const Mesh *mesh, double longest, int enough);
