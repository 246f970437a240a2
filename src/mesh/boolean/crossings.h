// Where two meshes pass through each other. They must be in general position: nothing of one only touches the other.
#pragma once

#include "base/sort.h"
#include "geometry/rays.h"

// Triangles meet in segments. Each end is where an edge of one mesh pierces a triangle of the other.
typedef struct {
    int triangles[2]; // one of each mesh
    int ends[2];      // in `points`
} CrossingSegment;

typedef struct {
    Points points; // the first mesh's vertices, then the second's, then the piercings
    LIST(CrossingSegment) segments;
    // For each mesh, the piercings of its edges in order along each. The key is `edge_name` and the item a point.
    LIST(RadixItem) piercings[2];
} MeshCrossings;

// The name that both triangles at an edge know it by. Piercings are in order along the edge that has this number.
static inline int edge_name(const Mesh *mesh, int edge) {
    return mesh->across[edge] >= 0 ? min_int(edge, mesh->across[edge]) : edge;
}

// Returns false if rounding gave answers that contradict each other, or if the work ran out.
bool find_crossings(const Task *task, const Mesh *first, const RayTree *second, int64_t *work_left,
                    MeshCrossings *crossings);
