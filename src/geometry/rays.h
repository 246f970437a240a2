// Searches of a mesh's triangles: where a ray leaves a solid, and what a solid holds.
#pragma once

#include "geometry/box_tree.h"
#include "geometry/mesh.h"

typedef struct {
    const Mesh *mesh;
    BoxTree triangles;
} RayTree;

typedef struct {
    int triangle; // -1 when there is none
    double distance;
} RayHit;

static inline Box triangle_box(const Mesh *mesh, int triangle) {
    Vec3 a = corner_point(mesh, 3 * triangle);
    return box_add(box_add((Box){a, a}, corner_point(mesh, 3 * triangle + 1)), corner_point(mesh, 3 * triangle + 2));
}

RayTree ray_tree_new(Arena *arena, const Mesh *mesh);

// Returns the first triangle that the ray meets from behind. `direction` is a unit vector.
RayHit ray_exit(const RayTree *tree, Vec3 from, Vec3 direction);

typedef LIST(RayHit) RayHits;

// Replaces `hits` by all the triangles that the ray meets from either side, in no order.
void ray_hits(Arena *arena, const RayTree *tree, Vec3 from, Vec3 direction, RayHits *hits);

// Returns the triangles that lie straight above the point, whichever way they are wound.
IntList triangles_above(Arena *arena, const RayTree *tree, Vec3 p);

static inline bool mesh_encloses(Arena *scratch, const RayTree *tree, Vec3 p) {
    return triangles_above(scratch, tree, p).count % 2;
}
