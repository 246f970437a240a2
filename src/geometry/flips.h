// A flat mesh that is kept a Delaunay triangulation by flipping edges. Any change renumbers the edges near it.
#pragma once

#include "geometry/mesh.h"

// Each three in a row make a triangle, anticlockwise.
typedef struct {
    int from;  // vertex
    int twin;  // or -1
    int sides; // how many sides of polygons run along it; an edge that has any is never flipped
} FlipEdge;

typedef LIST(FlipEdge) FlipEdges;

typedef struct {
    Arena *arena;
    LIST(Vec3) points;
    IntList leaving; // for each vertex, an edge that starts there
    FlipEdges edges;
    IntList suspects; // edges still to be tested
} FlipMesh;

// Returns twice the area of a triangle seen from above: positive when it runs anticlockwise.
static inline double flat_turn(Vec3 a, Vec3 b, Vec3 c) { return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x); }

static inline Vec3 flip_start(const FlipMesh *mesh, int edge) { return mesh->points.at[mesh->edges.at[edge].from]; }

// Starts with one triangle, the frame, whose corners are vertices 0 to 2.
FlipMesh flip_mesh_new(Arena *arena, Vec3 a, Vec3 b, Vec3 c);

// Replaces an edge by the other diagonal of its two triangles, which must make a convex shape.
void flip_edge(FlipMesh *mesh, int edge);

// Adds a vertex within the triangle of an edge, or on that edge, and returns it.
int flip_insert(FlipMesh *mesh, int edge, Vec3 p, bool on_edge);

// Adds a vertex on an edge that has no twin.
void flip_divide(FlipMesh *mesh, int edge, Vec3 p);

// Flips until no triangle's circle holds a neighbour's corner.
void flip_all(FlipMesh *mesh);
