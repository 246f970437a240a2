// Every question of sides is asked of the same numbers in the same order, whichever triangle asks it. So neighbours
// agree even where rounding decides, and the segments join into closed loops (Smith and Dodgson 2007).
#include "mesh/boolean/crossings.h"

enum { POLL_EVERY = 16384 };

typedef struct {
    int side, edge, triangle; // an edge of mesh `side`, by its name, and a triangle of the other
    double along;             // the edge
} Piercing;

typedef struct {
    const Mesh *meshes[2];
    LIST(Piercing) ends; // two for each segment
} PairSearch;

typedef struct {
    Vec3 from, to; // from the lower vertex number to the higher
    bool is_reversed;
} FixedEdge;

static FixedEdge fixed_edge(const Mesh *mesh, int edge) {
    int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)];
    return (FixedEdge){mesh->vertices[min_int(a, b)], mesh->vertices[max_int(a, b)], a > b};
}

// Tells on which hand an edge of the first mesh passes an edge of the second.
static bool passes_left(const PairSearch *search, int first_edge, int second_edge) {
    FixedEdge a = fixed_edge(search->meshes[0], first_edge), b = fixed_edge(search->meshes[1], second_edge);
    double volume = vec_dot(vec_cross(vec_sub(a.to, a.from), vec_sub(b.to, b.from)), vec_sub(b.from, a.from));
    return (volume > 0) ^ a.is_reversed ^ b.is_reversed;
}

// Finds the edges of mesh `side`'s triangle that pierce the other's, and returns how many there are.
static int find_piercings(const PairSearch *search, int side, const int triangles[2], Piercing *found) {
    const Mesh *mesh = search->meshes[side], *other = search->meshes[1 - side];
    const int own = 3 * triangles[side], target = triangles[1 - side];
    Vec3 normal = triangle_normal(other, target), origin = corner_point(other, 3 * target);
    double height[3];
    for (int k = 0; k < 3; k++) height[k] = vec_dot(normal, vec_sub(corner_point(mesh, own + k), origin));
    int count = 0;
    for (int k = 0; k < 3; k++) {
        double from = height[k], to = height[(k + 1) % 3];
        if ((from > 0) == (to > 0)) continue;
        int lefts = 0, name = edge_name(mesh, own + k);
        for (int edge = 3 * target; edge < 3 * target + 3; edge++)
            lefts += passes_left(search, side ? edge : own + k, side ? own + k : edge);
        if (lefts % 3) continue;
        bool runs_as_named = mesh->corners[name] == mesh->corners[own + k];
        found[count++] = (Piercing){side, name, target, runs_as_named ? from / (from - to) : to / (to - from)};
    }
    return count;
}

static bool cross_pair(Arena *arena, PairSearch *search, const int triangles[2], MeshCrossings *crossings) {
    Piercing found[4];
    int count = find_piercings(search, 0, triangles, found);
    count += find_piercings(search, 1, triangles, found + count);
    if (count != 2) return count == 0;
    PUSH(arena, crossings->segments, (CrossingSegment){.triangles = {triangles[0], triangles[1]}});
    for (int i = 0; i < 2; i++) PUSH(arena, search->ends, found[i]);
    return true;
}

// Gives one point to all the ends that are the same piercing.
static void number_piercings(Arena *arena, const PairSearch *search, MeshCrossings *crossings) {
    const int count = search->ends.count;
    RadixItem *ends = NEW(arena, RadixItem, count), *spare = NEW(arena, RadixItem, count);
    for (int i = 0; i < count; i++) {
        const Piercing *end = &search->ends.at[i];
        ends[i] = (RadixItem){(uint64_t)end->edge << 32 | (uint64_t)end->triangle << 1 | (uint64_t)end->side, i};
    }
    sort_keyed(ends, spare, count);
    const int first_point = crossings->points.count;
    int *edge_of = NEW(arena, int, count);
    for (int first = 0, stop; first < count; first = stop) {
        stop = keyed_run_end(ends, first, count);
        const int point = crossings->points.count;
        for (int i = first; i < stop; i++) crossings->segments.at[ends[i].item / 2].ends[ends[i].item % 2] = point;
        const Piercing *end = &search->ends.at[ends[first].item];
        const Mesh *mesh = search->meshes[end->side];
        PUSH(arena, crossings->points,
             vec_mix(corner_point(mesh, end->edge), corner_point(mesh, next_corner(end->edge)), end->along));
        PUSH(arena, crossings->piercings[end->side], (RadixItem){number_key(end->along), point});
        edge_of[point - first_point] = end->edge;
    }
    for (int side = 0; side < 2; side++) {
        RadixItem *list = crossings->piercings[side].at;
        const int length = crossings->piercings[side].count;
        if (!length) continue;
        sort_keyed(list, spare, length);
        for (int i = 0; i < length; i++) list[i].key = (uint64_t)edge_of[list[i].item - first_point];
        sort_keyed(list, spare, length);
    }
}

bool find_crossings(const Task *task, const Mesh *first, const RayTree *second, int64_t *work_left,
                    MeshCrossings *crossings) {
    PairSearch search = {.meshes = {first, second->mesh}};
    *crossings = (MeshCrossings){0};
    for (int t = 0; t < first->triangle_count; t++) {
        if (t % POLL_EVERY == 0) task_poll(task);
        const Box box = triangle_box(first, t);
        TreeWalk walk;
        walk_from_root(&walk);
        for (Slots slots; walk_to_leaf(&walk, &second->triangles, &box, &slots);) {
            const int segments_before = crossings->segments.count, work_per_segment = 50; // each costs memory too
            for (int i = slots.first; i < slots.end; i++) {
                const int pair[2] = {t, second->triangles.order[i]};
                const Box other = triangle_box(second->mesh, pair[1]);
                if (boxes_meet(&box, &other) && !cross_pair(task->arena, &search, pair, crossings)) return false;
            }
            *work_left -= slots.end - slots.first + work_per_segment * (crossings->segments.count - segments_before);
        }
        if (--*work_left < 0) return false;
    }
    for (int side = 0; side < 2; side++)
        for (int v = 0; v < search.meshes[side]->vertex_count; v++)
            PUSH(task->arena, crossings->points, search.meshes[side]->vertices[v]);
    number_piercings(task->arena, &search, crossings);
    return true;
}
