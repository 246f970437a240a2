// Building the bounding tree.
#include "geometry/box_tree.h"

enum { SAMPLES_FOR_AN_AXIS = 32 };

BoxTree box_tree_in_order(Arena *arena, int count, int per_leaf) {
    int leaves = 1;
    while (leaves * per_leaf < count) leaves *= 2;
    return (BoxTree){NEW(arena, Box, 2 * leaves), NULL, count, per_leaf, leaves};
}

void box_tree_join(BoxTree *tree) {
    for (int node = tree->leaves - 1; node >= 1; node--)
        tree->boxes[node] = box_join(tree->boxes[2 * node], tree->boxes[2 * node + 1]);
}

typedef struct {
    float centre[3];
    int item;
} TreeEntry;

// Puts the entry of this rank in its place, with none greater before it and none less after it.
static void select_rank(TreeEntry *entries, int count, int rank, int axis) {
    for (int lo = 0, hi = count - 1; lo < hi;) {
        float pivot = entries[rank].centre[axis];
        int i = lo, j = hi;
        while (i <= j) {
            while (entries[i].centre[axis] < pivot) i++;
            while (entries[j].centre[axis] > pivot) j--;
            if (i > j) break;
            TreeEntry held = entries[i];
            entries[i++] = entries[j];
            entries[j--] = held;
        }
        if (j < rank) lo = i;
        if (rank < i) hi = j;
    }
}

static int longest_axis(const TreeEntry *entries, int count) {
    Box box = box_empty();
    for (int i = 0; i < count; i += 1 + count / SAMPLES_FOR_AN_AXIS)
        box = box_add(box, (Vec3){entries[i].centre[0], entries[i].centre[1], entries[i].centre[2]});
    Vec3 size = box_size(box);
    return size.z >= max(size.x, size.y) ? 2 : size.y > size.x;
}

// Orders the entries of a node that has this many slots.
static void partition(TreeEntry *entries, int count, int slots, int per_leaf) {
    if (count <= per_leaf) return;
    int half = slots / 2;
    if (count > half) {
        select_rank(entries, count, half, longest_axis(entries, count));
        partition(entries + half, count - half, half, per_leaf);
    }
    partition(entries, min_int(count, half), half, per_leaf);
}

BoxTree box_tree_sorted(Arena *arena, const void *items, int count, int per_leaf, ItemBox box_of) {
    BoxTree tree = box_tree_in_order(arena, count, per_leaf);
    tree.per_leaf = max_int(1, (count + tree.leaves - 1) / tree.leaves); // leaves few of them empty
    tree.order = NEW(arena, int, count);
    Arena *scratch = arena_child(arena);
    TreeEntry *entries = NEW(scratch, TreeEntry, count);
    for (int i = 0; i < count; i++) {
        Vec3 centre = box_centre(box_of(items, i));
        entries[i] = (TreeEntry){{(float)centre.x, (float)centre.y, (float)centre.z}, i};
    }
    partition(entries, count, tree.leaves * tree.per_leaf, tree.per_leaf);
    for (int node = tree.leaves; node < 2 * tree.leaves; node++) {
        Slots slots = leaf_slots(&tree, node);
        Box box = box_empty();
        for (int i = slots.first; i < slots.end; i++) {
            tree.order[i] = entries[i].item;
            box = box_join(box, box_of(items, entries[i].item));
        }
        tree.boxes[node] = box;
    }
    box_tree_join(&tree);
    arena_free(scratch);
    return tree;
}
