// Vertices are sorted along a Morton curve, and each node halves its run of them.
#include "geometry/vertex_tree.h"

#include "base/sort.h"

enum { LEAF_SIZE = 8, MORTON_BITS = 21, WORK_PER_MEMBER = 150, WORK_FOR_ANY_TREE = 10000000 };

// Puts two zero bits after each bit of a fraction.
static uint64_t spread_bits(double fraction) {
    uint64_t bits = (uint64_t)(clamp(fraction, 0, 1) * ((1 << MORTON_BITS) - 1)), spread = 0;
    for (int bit = 0; bit < MORTON_BITS; bit++) spread |= (bits >> bit & 1) << 3 * bit;
    return spread;
}

static void sort_members(VertexTree *tree) {
    int count = tree->members.count, *members = tree->members.at;
    Box box = box_empty();
    for (int i = 0; i < count; i++) box = box_add(box, tree->vertices[members[i]]);
    double scale = 1 / vec_length(box_size(box));
    Arena *scratch = arena_child(tree->arena);
    RadixItem *entries = NEW(scratch, RadixItem, count);
    for (int i = 0; i < count; i++) {
        Vec3 p = vec_scale(vec_sub(tree->vertices[members[i]], box.lo), scale);
        entries[i] = (RadixItem){spread_bits(p.x) | spread_bits(p.y) << 1 | spread_bits(p.z) << 2, members[i]};
    }
    sort_keyed(entries, NEW(scratch, RadixItem, count), count);
    for (int i = 0; i < count; i++) members[i] = entries[i].item;
    arena_free(scratch);
}

static Box bound_node(VertexTree *tree, int node, int first, int end) {
    Box box = box_empty();
    if (end - first <= LEAF_SIZE) {
        for (int i = first; i < end; i++) box = box_add(box, tree->vertices[tree->members.at[i]]);
    } else {
        int middle = (first + end) / 2;
        box = box_join(bound_node(tree, 2 * node, first, middle), bound_node(tree, 2 * node + 1, middle, end));
    }
    return tree->boxes[node] = box;
}

VertexTree vertex_tree_new(Arena *arena, const Vec3 *vertices, IntList members) {
    int leaves = 1;
    while (leaves * LEAF_SIZE < members.count) leaves *= 2;
    VertexTree tree = {.arena = arena,
                       .vertices = vertices,
                       .members = {COPY(arena, int, members.at, members.count), members.count, 0},
                       .boxes = NEW(arena, Box, 2 * leaves),
                       .work_left = WORK_FOR_ANY_TREE + (int64_t)WORK_PER_MEMBER * members.count};
    sort_members(&tree);
    bound_node(&tree, 1, 0, members.count);
    return tree;
}

typedef struct {
    Box bounds;        // of all within reach
    Vec3 middle, half; // the segment runs from middle - half to middle + half
    double reach;
} Probe;

// Looks for an axis that separates the two: first the box's own, then those square to the segment.
static bool probe_meets(const Probe *probe, const Box *box) {
    const Box *bounds = &probe->bounds;
    if (box->lo.x > bounds->hi.x || box->lo.y > bounds->hi.y || box->lo.z > bounds->hi.z || box->hi.x < bounds->lo.x ||
        box->hi.y < bounds->lo.y || box->hi.z < bounds->lo.z)
        return false;
    Vec3 extent = vec_add(vec_scale(box_size(*box), 0.5), (Vec3){probe->reach, probe->reach, probe->reach});
    Vec3 offset = vec_cross(vec_sub(probe->middle, box_centre(*box)), probe->half);
    Vec3 half = {fabs(probe->half.x), fabs(probe->half.y), fabs(probe->half.z)};
    return fabs(offset.x) <= extent.y * half.z + extent.z * half.y &&
           fabs(offset.y) <= extent.x * half.z + extent.z * half.x &&
           fabs(offset.z) <= extent.x * half.y + extent.y * half.x;
}

static void search_node(VertexTree *tree, const Probe *probe, int node, int first, int end) {
    if (--tree->work_left < 0 || !probe_meets(probe, &tree->boxes[node])) return;
    if (end - first <= LEAF_SIZE) {
        tree->work_left -= end - first;
        for (int i = first; i < end; i++) PUSH(tree->arena, tree->found, tree->members.at[i]);
        return;
    }
    int middle = (first + end) / 2;
    search_node(tree, probe, 2 * node, first, middle);
    search_node(tree, probe, 2 * node + 1, middle, end);
}

IntList vertex_tree_near(VertexTree *tree, Vec3 a, Vec3 b, double reach) {
    Box bounds = box_add((Box){a, a}, b);
    Vec3 margin = {reach, reach, reach};
    Probe probe = {{vec_sub(bounds.lo, margin), vec_add(bounds.hi, margin)},
                   vec_mix(a, b, 0.5),
                   vec_scale(vec_sub(b, a), 0.5),
                   reach};
    tree->found.count = 0;
    search_node(tree, &probe, 1, 0, tree->members.count);
    return tree->found;
}
