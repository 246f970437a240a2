// A triangle mesh.
#pragma once

#include "base/task.h"
#include "geometry/vec.h"

typedef LIST(Vec3) Points;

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

static inline Vec3 triangle_centre(const Mesh *mesh, int triangle) {
    Vec3 sum = vec_add(corner_point(mesh, 3 * triangle), corner_point(mesh, 3 * triangle + 1));
    return vec_scale(vec_add(sum, corner_point(mesh, 3 * triangle + 2)), 1.0 / 3);
}

static inline double edge_length(const Mesh *mesh, int edge) {
    return vec_distance(corner_point(mesh, edge), corner_point(mesh, next_corner(edge)));
}

static inline double mesh_area(const Mesh *mesh) {
    double area = 0;
    for (int t = 0; t < mesh->triangle_count; t++) area += vec_length(triangle_normal(mesh, t)) / 2;
    return area;
}

static inline Box mesh_box(const Mesh *mesh) {
    Box box = box_empty();
    for (int v = 0; v < mesh->vertex_count; v++) box = box_add(box, mesh->vertices[v]);
    return box;
}

// Sets `across` from shared vertices. Triangles around a non-manifold edge are paired off. Returns the number of
// such edges.
int mesh_connect(const Task *task, Mesh *mesh);

// Runs of edges that lie on one another, three or more to a run.
typedef struct {
    IntList edges, ends;
} Crowds;

// The first step of that: in an `across` that is there, joins the edges that exactly two triangles share. Returns those
// that more do.
Crowds mesh_join_plain_edges(const Task *task, Mesh *mesh);

// Returns disjoint sets (base/sets.h) of the triangles that `across` joins: the mesh's parts.
int *mesh_part_sets(Arena *arena, const Mesh *mesh);
