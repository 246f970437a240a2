// Winds each part one way. It sweeps the triangles in order, which is much kinder to the cache than a flood.
#include "base/ranges.h"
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
    for (int t = 0; t < mesh->triangle_count; t++) {
        int own = t; // no earlier triangle has joined it yet
        bool is_turned = false;
        for (int edge = 3 * t; edge < 3 * t + 3; edge++) {
            int other = mesh->across[edge];
            if ((unsigned)other >= 3U * t) continue;
            bool other_is_turned, disagree = mesh->corners[edge] == mesh->corners[other];
            int set = find_winding(&windings, other / 3, &other_is_turned);
            if (set == own) continue;
            bool sets_disagree = is_turned ^ other_is_turned ^ disagree;
            windings.parent[max_int(own, set)] = min_int(own, set);
            windings.is_turned[max_int(own, set)] = sets_disagree;
            if (set < own) own = set, is_turned ^= sets_disagree;
        }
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

// Neighbours in the list nearly always share a part, which these loops keep at hand until it changes.
static void face_outward(Arena *arena, const Mesh *mesh, Windings *windings) {
    WoundPart *parts = NEW(arena, WoundPart, number_parts(windings, mesh->triangle_count));
    const int *part_of = windings->parent, count = mesh->triangle_count;
    for (int t = 0; t < count;) {
        int number = part_of[t];
        WoundPart part = parts[number];
        for (; t < count && part_of[t] == number; t++, part.count++)
            part.sum = vec_add(part.sum, corner_point(mesh, 3 * t + t % 3));
        parts[number] = part;
    }
    for (int t = 0; t < count;) {
        int number = part_of[t];
        Vec3 middle = vec_scale(parts[number].sum, 1.0 / parts[number].count);
        double volume = parts[number].volume;
        for (; t < count && part_of[t] == number; t++)
            volume += (1 - 2 * windings->is_turned[t]) *
                      vec_dot(vec_sub(corner_point(mesh, 3 * t), middle), triangle_normal(mesh, t));
        parts[number].volume = volume;
    }
    for (int t = 0; t < count; t++) windings->is_turned[t] ^= parts[part_of[t]].volume < 0;
}

typedef struct {
    Mesh *mesh;
    const bool *is_turned;
} Turning;

// Swapping a triangle's last two corners swaps its first and last edges. Half of all triangles turn, in no order that
// a branch could predict.
static void turn_range(int first, int end, void *data) {
    const Turning *turning = data;
    const bool *is_turned = turning->is_turned;
    for (int t = first; t < end; t++) {
        int *corners = turning->mesh->corners + 3 * t, *across = turning->mesh->across + 3 * t, turned[3];
        for (int k = 0; k < 3; k++) {
            unsigned other = (unsigned)across[k];
            turned[k] = across[k] < 0 ? across[k] : across[k] + is_turned[other / 3] * (2 - 2 * (int)(other % 3));
        }
        int swap = is_turned[t], second = corners[1 + swap], third = corners[2 - swap];
        corners[1] = second, corners[2] = third;
        across[0] = turned[2 * swap], across[1] = turned[1], across[2] = turned[2 - 2 * swap];
    }
}

void turn_triangles(Mesh *mesh, const bool *is_turned) {
    turn_range(0, mesh->triangle_count, &(Turning){mesh, is_turned});
}

void mesh_orient(const Task *task, Mesh *mesh) {
    Arena *scratch = arena_child(task->arena);
    Windings windings = match_neighbours(scratch, mesh);
    face_outward(scratch, mesh, &windings);
    task_parallel_ranges(task, mesh->triangle_count, turn_range, &(Turning){mesh, windings.is_turned});
    arena_free(scratch);
}
