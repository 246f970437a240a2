// The medial axis of a region, sampled: one node for each triangle of the region's Delaunay triangulation. A node is
// the centre of a disc that touches the boundary near the triangle's corners, and has a spoke to each of them.
//
// How the nodes connect comes from the triangulation alone, and is exact. So an error in a node's place can bend a
// bead, but never break one.
#pragma once

#include "geometry/delaunay.h"

// Where a spoke meets the boundary.
typedef struct {
    Vec3 at;
    int side; // -1 on the side before the corner, 0 at the corner, 1 on the side after it
} SpokeFoot;

typedef struct {
    Vec3 at;
    double radius;
    double slope; // mm of radius for each mm along the axis; 0 at a summit
    bool steep;   // the boundary opens like a corner here, not like the two sides of a strip
} SkeletonNode;

typedef struct {
    Triangulation mesh;
    SkeletonNode *nodes; // for each triangle
    SpokeFoot *feet;     // for each corner
    // For each point:
    int *previous;
    Vec3 *normals; // of the side that starts there, into the region
    int *border;   // which closed line of the boundary it is on
    bool *is_hole; // for each of those
    int border_count;
} Skeleton;

// Is fine enough for beads of this width. It has no nodes if the region has no area.
Skeleton skeleton_new(Arena *arena, const Polygons *region, double width, double tolerance);

// Returns the node across an edge, or -1.
static inline int node_across(const Skeleton *skeleton, int edge) {
    int twin = skeleton->mesh.twins[edge];
    return twin < 0 ? -1 : twin / 3;
}

static inline int corner_border(const Skeleton *skeleton, int corner) {
    return skeleton->border[skeleton->mesh.corners[corner]];
}

// Returns the unit vector from a spoke's foot to its node.
static inline Vec3 spoke_direction(const Skeleton *skeleton, int corner) {
    return vec_unit(vec_sub(skeleton->nodes[corner / 3].at, skeleton->feet[corner].at));
}

// Returns a bead's centre where it is alone in a strip, and sets the strip's width.
Vec3 skeleton_middle(const Skeleton *skeleton, int node, double *width);
