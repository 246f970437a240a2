// Takes out triangles whose corners lie in a line. Programs use them to stitch T-junctions, so simply dropping one
// would open a crack.
#include "base/ranges.h"
#include "mesh/repair.h"

#include <stdatomic.h>

// A triangle this thin, against its length, is a line to within the rounding of an STL file's numbers.
static const double SLIVER = 1e-6;

// Returns which side is the longest if the triangle is a sliver, and otherwise -1.
static inline int sliver_side(const Vec3 *vertices, int a, int b, int c) {
    Vec3 u = vec_sub(vertices[b], vertices[a]), v = vec_sub(vertices[c], vertices[b]), w = vec_add(u, v);
    Vec3 normal = vec_cross(u, v);
    double first = vec_dot(u, u), second = vec_dot(v, v), longest = max(max(first, second), vec_dot(w, w));
    if (vec_dot(normal, normal) > square(SLIVER * longest)) return -1;
    return longest == first ? 0 : longest == second ? 1 : 2;
}

static void link_edges(Mesh *mesh, int edge, int other) {
    mesh->across[edge] = other;
    if (other >= 0) mesh->across[other] = edge;
}

// Gives it one corner three times, which leaves it for mesh_tidy to drop.
static void collapse(Mesh *mesh, int triangle) {
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (mesh->across[edge] >= 0) mesh->across[mesh->across[edge]] = -1;
        mesh->across[edge] = -1;
        mesh->corners[edge] = mesh->corners[3 * triangle];
    }
}

// Turns the edge a-b, so that it runs from the triangle's apex to its neighbour's far corner.
static void flip(Mesh *mesh, int ab) {
    int b_apex = next_corner(ab), other = mesh->across[ab], far_corner = next_corner(next_corner(other));
    int *corners = mesh->corners;
    bool starts_at_a = corners[other] == corners[ab];
    int a_far = starts_at_a ? far_corner : next_corner(other);
    int beyond_a_far = mesh->across[a_far], beyond_b_apex = mesh->across[b_apex];
    corners[b_apex] = corners[far_corner];                                            // it trades b for the far corner
    corners[starts_at_a ? other : next_corner(other)] = corners[next_corner(b_apex)]; // its neighbour, a for the apex
    link_edges(mesh, ab, beyond_a_far);
    link_edges(mesh, other, beyond_b_apex);
    link_edges(mesh, b_apex, a_far);
}

typedef enum { KEEP, DROP, CUT_NEIGHBOUR, SHORTEN_PAIR } SliverFix;

// Flipping a sliver's long edge cuts its neighbour at the sliver's apex. Two slivers back to back only get shorter.
static SliverFix choose_cure(const Mesh *mesh, int long_edge) {
    int other = mesh->across[long_edge];
    if (other < 0) return DROP;
    const int *corners = mesh->corners;
    int a = corners[long_edge], b = corners[next_corner(long_edge)];
    int apex = corners[next_corner(next_corner(long_edge))], far = corners[next_corner(next_corner(other))];
    const Vec3 *at = mesh->vertices;
    if (sliver_side(at, a, apex, far) < 0 && sliver_side(at, b, apex, far) < 0) return CUT_NEIGHBOUR;
    return apex != far && sliver_side(at, a, b, far) == 0 ? SHORTEN_PAIR : KEEP;
}

// Returns whether it changed anything. It then queues the triangles around, which may have been waiting for this one.
static bool cure_if_sliver(Arena *arena, Mesh *mesh, int triangle, IntList *waiting, Repairs *repairs) {
    const int *v = mesh->corners + 3 * triangle;
    int side = sliver_side(mesh->vertices, v[0], v[1], v[2]), edge = 3 * triangle + side;
    SliverFix cure = side < 0 || v[0] == v[1] ? KEEP : choose_cure(mesh, edge);
    if (cure == KEEP) return false;
    for (int k = 3 * triangle; k < 3 * triangle + 3; k++)
        if (mesh->across[k] >= 0) PUSH(arena, *waiting, mesh->across[k] / 3);
    if (cure == SHORTEN_PAIR) PUSH(arena, *waiting, triangle);
    repairs->degenerate_triangles += cure == CUT_NEIGHBOUR;
    if (cure == DROP)
        collapse(mesh, triangle);
    else
        flip(mesh, edge);
    return true;
}

typedef struct {
    const Mesh *mesh;
    atomic_bool has_sliver;
} SliverSearch;

static void look_for_slivers(int first, int end, void *data) {
    SliverSearch *search = data;
    const Vec3 *vertices = search->mesh->vertices;
    const int *v = search->mesh->corners;
    for (int c = 3 * first; c < 3 * end; c += 3)
        if (sliver_side(vertices, v[c], v[c + 1], v[c + 2]) >= 0) search->has_sliver = true;
}

bool remove_slivers(const Task *task, Mesh *mesh, Repairs *repairs) {
    SliverSearch search = {mesh, false};
    task_parallel_ranges(task, mesh->triangle_count, look_for_slivers, &search);
    if (!search.has_sliver) return false;
    Arena *scratch = arena_child(task->arena);
    IntList waiting = {0};
    int cures = 0; // limited, since a heap of slivers could be shortened for very long
    for (int t = 0; t < mesh->triangle_count; t++) {
        cures += cure_if_sliver(scratch, mesh, t, &waiting, repairs);
        while (waiting.count && cures < mesh->triangle_count)
            cures += cure_if_sliver(scratch, mesh, waiting.at[--waiting.count], &waiting, repairs);
    }
    arena_free(scratch);
    return cures > 0;
}
