// A triangle mesh, and its repair.
#pragma once

#include "base/task.h"
#include "base/vec.h"

// Corner c is corner c % 3 of triangle c / 3. Edge c runs from corner c to the triangle's next corner.
typedef struct {
    Vec3 *vertices;
    int *corners; // a vertex for each corner
    int *across;  // for each edge, the same edge of the neighbouring triangle, or -1 on a rim; NULL in a soup
    int vertex_count, triangle_count;
} Mesh;

static inline int next_corner(int corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }
static inline Vec3 corner_point(const Mesh *mesh, int corner) { return mesh->vertices[mesh->corners[corner]]; }

// Its length is twice the triangle's area.
static inline Vec3 triangle_normal(const Mesh *mesh, int triangle) {
    Vec3 a = corner_point(mesh, 3 * triangle);
    return vec_cross(vec_sub(corner_point(mesh, 3 * triangle + 1), a),
                     vec_sub(corner_point(mesh, 3 * triangle + 2), a));
}

static inline Box mesh_box(const Mesh *mesh) {
    Box box = box_empty();
    for (int v = 0; v < mesh->vertex_count; v++) box = box_add(box, mesh->vertices[v]);
    return box;
}

// Welds a soup, closes hairline cracks, drops degenerate and repeated triangles, and connects the rest. Each part is
// wound one way where it can be, outward if closed. The result does not depend on the soup's order or winding.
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

// Sets `across` from shared vertices. Triangles around a non-manifold edge are paired off. Returns the number of
// such edges.
int mesh_connect(const Task *task, Mesh *mesh);

// Returns disjoint sets (base/sets.h) of the triangles that `across` joins: the mesh's parts.
int *mesh_part_sets(Arena *arena, const Mesh *mesh);
