// Winds each part one way. It sweeps the triangles in order, which is much kinder to the cache than a flood.
#include "base/sets.h"
#include "mesh/repair.h"

// Disjoint sets of triangles that also know each member's winding. A set is named by its first triangle.
typedef struct {
    int *parent;
    bool *is_turned; // against the parent
} Windings;

// Returns the triangle's set, and whether it is turned against that set's first triangle.
static inline int find_winding(Windings *windings, int triangle, bool *is_turned) {
    int *parent = windings->parent;
    for (*is_turned = false; parent[triangle] != triangle; triangle = parent[triangle]) {
        windings->is_turned[triangle] ^= windings->is_turned[parent[triangle]];
        parent[triangle] = parent[parent[triangle]];
        *is_turned ^= windings->is_turned[triangle];
    }
    return triangle;
}

// On a one-sided part, such as a Moebius band, a seam remains.
static Windings match_neighbours(Arena *arena, const Mesh *mesh) {
    Windings windings = {sets_new(arena, mesh->triangle_count), NEW(arena, bool, mesh->triangle_count)};
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        int other = mesh->across[edge];
        if (other < 0 || other > edge) continue;
        bool a_is_turned, b_is_turned, disagree = mesh->corners[edge] == mesh->corners[other];
        int a = find_winding(&windings, edge / 3, &a_is_turned), b = find_winding(&windings, other / 3, &b_is_turned);
        if (a == b) continue;
        windings.parent[max_int(a, b)] = min_int(a, b);
        windings.is_turned[max_int(a, b)] = a_is_turned ^ b_is_turned ^ disagree;
    }
    return windings;
}

// Replaces each parent by the number of its part, and returns how many parts there are.
static int number_parts(Windings *windings, int triangle_count) {
    int count = 0;
    for (int t = 0; t < triangle_count; t++) {
        int parent = windings->parent[t];
        windings->is_turned[t] ^= windings->is_turned[parent];
        windings->parent[t] = parent == t ? count++ : windings->parent[parent];
    }
    return count;
}

typedef struct {
    Vec3 sum; // of a corner of each triangle
    int count;
    double volume; // six times that of the cone from the part's middle
} WoundPart;

static void face_outward(Arena *arena, const Mesh *mesh, Windings *windings) {
    WoundPart *parts = NEW(arena, WoundPart, number_parts(windings, mesh->triangle_count));
    for (int t = 0; t < mesh->triangle_count; t++) {
        WoundPart *part = &parts[windings->parent[t]];
        part->sum = vec_add(part->sum, corner_point(mesh, 3 * t + t % 3));
        part->count++;
    }
    for (int t = 0; t < mesh->triangle_count; t++) {
        WoundPart *part = &parts[windings->parent[t]];
        Vec3 outward = vec_sub(corner_point(mesh, 3 * t), vec_scale(part->sum, 1.0 / part->count));
        double volume = vec_dot(outward, triangle_normal(mesh, t));
        part->volume += windings->is_turned[t] ? -volume : volume;
    }
    for (int t = 0; t < mesh->triangle_count; t++) windings->is_turned[t] ^= parts[windings->parent[t]].volume < 0;
}

static void swap_ints(int *a, int *b) {
    int held = *a;
    *a = *b, *b = held;
}

// Swapping a triangle's last two corners swaps its first and last edges.
void turn_triangles(Mesh *mesh, const bool *is_turned) {
    for (int t = 0; t < mesh->triangle_count; t++) {
        int *corners = mesh->corners + 3 * t, *across = mesh->across + 3 * t;
        for (int k = 0; k < 3; k++)
            if (across[k] >= 0 && is_turned[across[k] / 3]) across[k] += 2 - 2 * (across[k] % 3);
        if (!is_turned[t]) continue;
        swap_ints(&corners[1], &corners[2]);
        swap_ints(&across[0], &across[2]);
    }
}

void mesh_orient(const Task *task, Mesh *mesh) {
    Arena *scratch = arena_child(task->arena);
    Windings windings = match_neighbours(scratch, mesh);
    face_outward(scratch, mesh, &windings);
    turn_triangles(mesh, windings.is_turned);
    arena_free(scratch);
}
