// A tree of boxes over a mesh's triangles, halved at the median of each box's longest side.
#include "geometry/rays.h"

enum { TRIANGLES_PER_LEAF = 4 };

static const double SELF_MM = 1e-6;    // a hit this near is the surface that the ray starts on
static const double EDGE_SLACK = 1e-9; // keeps a ray from slipping between two triangles

typedef struct {
    float centre[3];
    int triangle;
} Item;

// Puts the item of this rank in its place, with none greater before it and none less after it.
static void select_rank(Item *items, int count, int rank, int axis) {
    for (int lo = 0, hi = count - 1; lo < hi;) {
        float pivot = items[rank].centre[axis];
        int i = lo, j = hi;
        while (i <= j) {
            while (items[i].centre[axis] < pivot) i++;
            while (items[j].centre[axis] > pivot) j--;
            if (i > j) break;
            Item held = items[i];
            items[i++] = items[j];
            items[j--] = held;
        }
        if (j < rank) lo = i;
        if (rank < i) hi = j;
    }
}

static int longest_axis(const Item *items, int count) {
    Box box = box_empty();
    for (int i = 0; i < count; i += 1 + count / 64)
        box = box_add(box, (Vec3){items[i].centre[0], items[i].centre[1], items[i].centre[2]});
    Vec3 size = box_size(box);
    return size.z >= max(size.x, size.y) ? 2 : size.y > size.x;
}

static Box build(RayTree *tree, Item *items, int node, int first, int count) {
    Box box = box_empty();
    if (count > TRIANGLES_PER_LEAF) {
        int half = count / 2;
        select_rank(items + first, count, half, longest_axis(items + first, count));
        box = build(tree, items, 2 * node, first, half);
        box = box_join(box, build(tree, items, 2 * node + 1, first + half, count - half));
    } else {
        for (int i = first; i < first + count; i++) {
            tree->order[i] = items[i].triangle;
            for (int k = 0; k < 3; k++) box = box_add(box, corner_point(tree->mesh, 3 * items[i].triangle + k));
        }
    }
    return tree->boxes[node] = box;
}

RayTree ray_tree_new(Arena *arena, const Mesh *mesh) {
    int count = mesh->triangle_count, leaves = 1;
    while (leaves * TRIANGLES_PER_LEAF < count) leaves *= 2;
    RayTree tree = {mesh, NEW(arena, int, count), NEW(arena, Box, 2 * leaves)};
    Arena *scratch = arena_child(arena);
    Item *items = NEW(scratch, Item, count);
    for (int t = 0; t < count; t++) {
        const int *v = mesh->corners + 3 * t;
        Vec3 sum = vec_add(mesh->vertices[v[0]], vec_add(mesh->vertices[v[1]], mesh->vertices[v[2]]));
        items[t] = (Item){{(float)sum.x, (float)sum.y, (float)sum.z}, t};
    }
    build(&tree, items, 1, 0, count);
    arena_free(scratch);
    return tree;
}

typedef struct {
    Vec3 from, direction, inverse;
    RayHit hit;
} Ray;

// Returns how far along the ray the box begins, or infinity when the ray misses it.
static double box_entry(const Ray *ray, const Box *box) {
    Vec3 lo = vec_sub(box->lo, ray->from), hi = vec_sub(box->hi, ray->from), k = ray->inverse;
    double enter = max(max(min(lo.x * k.x, hi.x * k.x), min(lo.y * k.y, hi.y * k.y)), min(lo.z * k.z, hi.z * k.z));
    double leave = min(min(max(lo.x * k.x, hi.x * k.x), max(lo.y * k.y, hi.y * k.y)), max(lo.z * k.z, hi.z * k.z));
    return leave + SELF_MM >= max(enter, 0) ? enter : INFINITY;
}

static void try_triangle(Ray *ray, const Mesh *mesh, int triangle) {
    Vec3 a = corner_point(mesh, 3 * triangle), offset = vec_sub(ray->from, a);
    Vec3 ab = vec_sub(corner_point(mesh, 3 * triangle + 1), a), ac = vec_sub(corner_point(mesh, 3 * triangle + 2), a);
    Vec3 normal = vec_cross(ab, ac), swept = vec_cross(offset, ray->direction);
    double facing = vec_dot(normal, ray->direction);
    if (facing <= 0) return;
    double distance = -vec_dot(normal, offset) / facing;
    if (distance < SELF_MM || distance >= ray->hit.distance) return;
    double u = -vec_dot(ac, swept) / facing, v = vec_dot(ab, swept) / facing;
    if (min(u, v) >= -EDGE_SLACK && u + v <= 1 + EDGE_SLACK) ray->hit = (RayHit){triangle, distance};
}

static void descend(const RayTree *tree, Ray *ray, int node, int first, int count) {
    if (count <= TRIANGLES_PER_LEAF) {
        for (int i = first; i < first + count; i++) try_triangle(ray, tree->mesh, tree->order[i]);
        return;
    }
    double entry[2] = {box_entry(ray, &tree->boxes[2 * node]), box_entry(ray, &tree->boxes[2 * node + 1])};
    int half = count / 2, nearer = entry[1] < entry[0];
    for (int i = 0; i < 2; i++) {
        int child = i ^ nearer;
        if (entry[child] < ray->hit.distance)
            descend(tree, ray, 2 * node + child, first + child * half, child ? count - half : half);
    }
}

static double finite_inverse(double x) { return 1 / (fabs(x) > 1e-12 ? x : 1e-12); }

RayHit ray_exit(const RayTree *tree, Vec3 from, Vec3 direction) {
    Vec3 inverse = {finite_inverse(direction.x), finite_inverse(direction.y), finite_inverse(direction.z)};
    Ray ray = {from, direction, inverse, {-1, INFINITY}};
    descend(tree, &ray, 1, 0, tree->mesh->triangle_count);
    return ray.hit;
}
