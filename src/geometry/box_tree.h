// The one bounding tree: boxes over runs of items, such as triangles, vertices or the stretches of a line.
//
// It is a complete binary tree in an array. Node 1 is the root, node n has the children 2n and 2n + 1, and the nodes
// from `leaves` on are leaves. A search is a loop over a TreeWalk, which opens the nodes that it cannot rule out.
#pragma once

#include "base/arena.h"
#include "geometry/vec.h"

typedef struct {
    Box *boxes; // for each node; empty past the last item
    int *order; // the item in each slot; NULL when item i is in slot i
    int count, per_leaf, leaves;
} BoxTree;

typedef struct {
    int first, end;
} Slots;

// For items whose neighbours in the list are neighbours in space. Set each leaf's box, then call box_tree_join.
BoxTree box_tree_in_order(Arena *arena, int count, int per_leaf);
void box_tree_join(BoxTree *tree);

typedef Box (*ItemBox)(const void *items, int item);

// For items in any order. Each node parts its items across their longest extent.
BoxTree box_tree_sorted(Arena *arena, const void *items, int count, int per_leaf, ItemBox box_of);

static inline Slots leaf_slots(const BoxTree *tree, int node) {
    int first = (node - tree->leaves) * tree->per_leaf;
    return (Slots){first, min_int(first + tree->per_leaf, tree->count)};
}

static inline bool boxes_meet(const Box *a, const Box *b) {
    return a->lo.x <= b->hi.x && b->lo.x <= a->hi.x && a->lo.y <= b->hi.y && b->lo.y <= a->hi.y && a->lo.z <= b->hi.z &&
           b->lo.z <= a->hi.z;
}

// Whether `inner` lies within `outer`, and touches none of its sides.
static inline bool box_surrounds(const Box *outer, const Box *inner) {
    return outer->lo.x < inner->lo.x && outer->lo.y < inner->lo.y && outer->lo.z < inner->lo.z &&
           outer->hi.x > inner->hi.x && outer->hi.y > inner->hi.y && outer->hi.z > inner->hi.z;
}

static inline Box box_grown(Box box, double margin) {
    Vec3 step = {margin, margin, margin};
    return (Box){vec_sub(box.lo, step), vec_add(box.hi, step)};
}

// The nodes that are still to be visited: at most one for each bit of a node's number, and one more.
typedef struct {
    int nodes[33], count;
} TreeWalk;

static inline void walk_from_root(TreeWalk *walk) { walk->nodes[0] = walk->count = 1; }

// Begins at a slot's leaf, and goes on to the other child of each of its ancestors. Together they hold every item once.
static inline void walk_from_slot(TreeWalk *walk, const BoxTree *tree, int slot) {
    int leaf = tree->leaves + slot / tree->per_leaf;
    walk->count = 0;
    for (int shift = __builtin_ctz((unsigned)tree->leaves) - 1; shift >= 0; shift--)
        walk->nodes[walk->count++] = (leaf >> shift) ^ 1;
    walk->nodes[walk->count++] = leaf;
}

// Returns 0 when none is left.
static inline int walk_next(TreeWalk *walk) { return walk->count ? walk->nodes[--walk->count] : 0; }

// Makes the node's children the next to be visited; `first` is 0 or 1.
static inline void walk_open(TreeWalk *walk, int node, int first) {
    walk->nodes[walk->count++] = 2 * node + 1 - first;
    walk->nodes[walk->count++] = 2 * node + first;
}

// Goes on to the next leaf that meets the box, and gives its slots. Returns false when there is none.
static inline bool walk_to_leaf(TreeWalk *walk, const BoxTree *tree, const Box *box, Slots *slots) {
    for (int node; (node = walk_next(walk));) {
        if (!boxes_meet(&tree->boxes[node], box)) continue;
        if (node >= tree->leaves) {
            *slots = leaf_slots(tree, node);
            return true;
        }
        walk_open(walk, node, 0);
    }
    return false;
}
