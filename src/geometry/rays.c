// Rays through the bounding tree of a mesh's triangles.
#include "geometry/rays.h"

enum { TRIANGLES_PER_LEAF = 4 };

static const double SELF_MM = 1e-6;    // a hit this near is the surface that the ray starts on
static const double EDGE_SLACK = 1e-9; // keeps a ray from slipping between two triangles

static Box box_of_triangle(const void *mesh, int triangle) { return triangle_box(mesh, triangle); }

RayTree ray_tree_new(Arena *arena, const Mesh *mesh) {
    return (RayTree){mesh, box_tree_sorted(arena, mesh, mesh->triangle_count, TRIANGLES_PER_LEAF, box_of_triangle)};
}

typedef struct {
    Vec3 from, direction, inverse;
    RayHit hit;
} Ray;

// Returns how far along the ray the box begins, or infinity when the ray misses it.
static double box_entry(const Ray *ray, const Box *box) {
    if (box->lo.x > box->hi.x) return INFINITY;
    Vec3 lo = vec_sub(box->lo, ray->from), hi = vec_sub(box->hi, ray->from), k = ray->inverse;
    double enter = max(max(min(lo.x * k.x, hi.x * k.x), min(lo.y * k.y, hi.y * k.y)), min(lo.z * k.z, hi.z * k.z));
    double leave = min(min(max(lo.x * k.x, hi.x * k.x), max(lo.y * k.y, hi.y * k.y)), max(lo.z * k.z, hi.z * k.z));
    return leave + SELF_MM >= max(enter, 0) ? enter : INFINITY;
}

// Returns how far along the ray it meets the triangle, if that is nearer than its hit; otherwise infinity.
static inline double meet_triangle(const Ray *ray, const Mesh *mesh, int triangle, bool only_from_behind) {
    Vec3 a = corner_point(mesh, 3 * triangle), offset = vec_sub(ray->from, a);
    Vec3 ab = vec_sub(corner_point(mesh, 3 * triangle + 1), a), ac = vec_sub(corner_point(mesh, 3 * triangle + 2), a);
    Vec3 normal = vec_cross(ab, ac), swept = vec_cross(offset, ray->direction);
    double facing = vec_dot(normal, ray->direction);
    if (facing == 0 || (facing < 0 && only_from_behind)) return INFINITY;
    double distance = -vec_dot(normal, offset) / facing;
    if (distance < SELF_MM || distance >= ray->hit.distance) return INFINITY;
    double u = -vec_dot(ac, swept) / facing, v = vec_dot(ab, swept) / facing;
    return min(u, v) >= -EDGE_SLACK && u + v <= 1 + EDGE_SLACK ? distance : INFINITY;
}

static void descend(const RayTree *tree, Ray *ray, int node) {
    const BoxTree *boxes = &tree->triangles;
    if (node >= boxes->leaves) {
        Slots slots = leaf_slots(boxes, node);
        for (int i = slots.first; i < slots.end; i++) {
            const double distance = meet_triangle(ray, tree->mesh, boxes->order[i], true);
            if (distance < INFINITY) ray->hit = (RayHit){boxes->order[i], distance};
        }
        return;
    }
    double entry[2] = {box_entry(ray, &boxes->boxes[2 * node]), box_entry(ray, &boxes->boxes[2 * node + 1])};
    int nearer = entry[1] < entry[0];
    for (int i = 0; i < 2; i++)
        if (entry[i ^ nearer] < ray->hit.distance) descend(tree, ray, 2 * node + (i ^ nearer));
}

static double finite_inverse(double x) { return 1 / (fabs(x) > 1e-12 ? x : 1e-12); }

static Ray ray_new(Vec3 from, Vec3 direction) {
    Vec3 inverse = {finite_inverse(direction.x), finite_inverse(direction.y), finite_inverse(direction.z)};
    return (Ray){from, direction, inverse, {-1, INFINITY}};
}

RayHit ray_exit(const RayTree *tree, Vec3 from, Vec3 direction) {
    Ray ray = ray_new(from, direction);
    descend(tree, &ray, 1);
    return ray.hit;
}

void ray_hits(Arena *arena, const RayTree *tree, Vec3 from, Vec3 direction, RayHits *hits) {
    const Ray ray = ray_new(from, direction);
    const BoxTree *boxes = &tree->triangles;
    hits->count = 0;
    TreeWalk walk;
    walk_from_root(&walk);
    for (int node; (node = walk_next(&walk));) {
        if (box_entry(&ray, &boxes->boxes[node]) == INFINITY) continue;
        if (node < boxes->leaves) {
            walk_open(&walk, node, 0);
            continue;
        }
        const Slots slots = leaf_slots(boxes, node);
        for (int i = slots.first; i < slots.end; i++) {
            const double distance = meet_triangle(&ray, tree->mesh, boxes->order[i], false);
            if (distance < INFINITY) PUSH(arena, *hits, (RayHit){boxes->order[i], distance});
        }
    }
}

// Seen from above, a point lies in a triangle when one edge passes to its right. Each edge is judged from its lower
// end, so the triangles on both sides of it agree, and a point under an edge counts once.
static bool lies_above(const Mesh *mesh, int triangle, Vec3 p) {
    bool is_within = false;
    for (int c = 3 * triangle; c < 3 * triangle + 3; c++) {
        Vec3 from = corner_point(mesh, c), to = corner_point(mesh, next_corner(c));
        Vec3 a = from.y < to.y ? from : to, b = from.y < to.y ? to : from;
        is_within ^= a.y <= p.y && p.y < b.y && (b.x - a.x) * (p.y - a.y) > (p.x - a.x) * (b.y - a.y);
    }
    if (!is_within) return false;
    Vec3 normal = triangle_normal(mesh, triangle);
    return vec_dot(normal, vec_sub(corner_point(mesh, 3 * triangle), p)) * normal.z > 0;
}

IntList triangles_above(Arena *arena, const RayTree *tree, Vec3 p) {
    const Box column = {p, {p.x, p.y, INFINITY}};
    IntList above = {0};
    TreeWalk walk;
    walk_from_root(&walk);
    for (Slots slots; walk_to_leaf(&walk, &tree->triangles, &column, &slots);)
        for (int i = slots.first; i < slots.end; i++)
            if (lies_above(tree->mesh, tree->triangles.order[i], p)) PUSH(arena, above, tree->triangles.order[i]);
    return above;
}
