// Finds where a ray leaves a solid.
#pragma once

#include "geometry/mesh.h"

typedef struct {
    const Mesh *mesh;
    int *order; // triangles, so that each node of the tree holds a run of them
    Box *boxes; // node 1 holds all; node n has the children 2n and 2n + 1
} RayTree;

typedef struct {
    int triangle; // -1 when there is none
    double distance;
} RayHit;

RayTree ray_tree_new(Arena *arena, const Mesh *mesh);

// Returns the first triangle that the ray meets from behind. `direction` is a unit vector.
RayHit ray_exit(const RayTree *tree, Vec3 from, Vec3 direction);
