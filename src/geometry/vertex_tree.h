// A tree of boxes that finds the vertices near a line segment in space.
#pragma once

#include "base/arena.h"
#include "geometry/vec.h"

#include <stdint.h>

typedef struct {
    Arena *arena;
    const Vec3 *vertices;
    IntList members; // in the order of the leaves
    Box *boxes;      // node n has the children 2n and 2n + 1; the root is 1
    int64_t work_left;
    IntList found;
} VertexTree;

// Holds the vertices that `members` lists.
VertexTree vertex_tree_new(Arena *arena, const Vec3 *vertices, IntList members);

// Returns the members within `reach` of the segment from a to b, and some further off. The list is good until the
// next search. All searches together get work in proportion to the members; a tangle that needs more finds nothing.
IntList vertex_tree_near(VertexTree *tree, Vec3 a, Vec3 b, double reach);
