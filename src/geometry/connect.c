// Finds each triangle's neighbours.
#include "base/ranges.h"
#include "base/sets.h"
#include "base/sort.h"
#include "geometry/mesh.h"

// Around a busier edge, triangles are paired within groups of this many.
enum { MAX_COMPARED = 8 };
// Up to this many edges at a vertex are quicker compared than sorted.
enum { SMALL_FAN = 16 };

static void join_edges(Mesh *mesh, int a, int b) { mesh->across[a] = b, mesh->across[b] = a; }

// The edges at each vertex that is their lower end, as rising lists. Until an edge is joined, `across` holds the next.
typedef struct {
    Mesh *mesh;
    int *first; // for each vertex; -1 once its edges are joined
} EdgeFans;

static EdgeFans list_edges(Arena *arena, Mesh *mesh) {
    int *first = NEW(arena, int, mesh->vertex_count);
    for (int v = 0; v < mesh->vertex_count; v++) first[v] = -1;
    for (int t = mesh->triangle_count - 1; t >= 0; t--) {
        const int *v = mesh->corners + 3 * t;
        const int lower[3] = {min_int(v[0], v[1]), min_int(v[1], v[2]), min_int(v[2], v[0])};
        for (int k = 2; k >= 0; k--) {
            mesh->across[3 * t + k] = first[lower[k]];
            first[lower[k]] = 3 * t + k;
        }
    }
    return (EdgeFans){mesh, first};
}

static inline int far_end(const Mesh *mesh, int edge, int vertex) {
    return mesh->corners[edge] ^ mesh->corners[next_corner(edge)] ^ vertex;
}

// Joins the edges of a vertex if they are few and none is crowded, and returns whether it did.
static inline bool join_small_fan(Mesh *mesh, int vertex, int edge) {
    int edges[SMALL_FAN], ends[SMALL_FAN], twins[SMALL_FAN], count = 0;
    for (; edge >= 0; edge = mesh->across[edge], count++) {
        if (count == SMALL_FAN) return false;
        edges[count] = edge, ends[count] = far_end(mesh, edge, vertex), twins[count] = -1;
        int same = 0;
        while (ends[same] != ends[count]) same++;
        if (same == count) continue;
        if (twins[same] >= 0) return false;
        twins[same] = edge, twins[count] = edges[same];
    }
    for (int i = 0; i < count; i++) mesh->across[edges[i]] = twins[i];
    return true;
}

static void join_small_fans(int first, int end, void *data) {
    const EdgeFans *fans = data;
    for (int v = first; v < end; v++)
        if (join_small_fan(fans->mesh, v, fans->first[v])) fans->first[v] = -1;
}

Crowds mesh_join_plain_edges(const Task *task, Mesh *mesh) {
    Arena *arena = task->arena;
    EdgeFans fans = list_edges(arena, mesh);
    task_parallel_ranges(task, mesh->vertex_count, join_small_fans, &fans);
    LIST(RadixItem) fan = {0}, spare = {0};
    Crowds crowds = {0};
    for (int v = 0; v < mesh->vertex_count; v++) {
        if (fans.first[v] < 0) continue;
        fan.count = 0;
        for (int edge = fans.first[v]; edge >= 0; edge = mesh->across[edge])
            PUSH(arena, fan, (RadixItem){(uint64_t)far_end(mesh, edge, v), edge});
        for (int i = 0; i < fan.count; i++) mesh->across[fan.at[i].item] = -1;
        RESERVE(arena, spare, fan.count);
        sort_keyed(fan.at, spare.at, fan.count);
        for (int i = 0, stop; i < fan.count; i = stop) {
            stop = keyed_run_end(fan.at, i, fan.count);
            if (stop - i == 2) join_edges(mesh, fan.at[i].item, fan.at[i + 1].item);
            if (stop - i <= 2) continue;
            for (int k = i; k < stop; k++) PUSH(arena, crowds.edges, fan.at[k].item);
            PUSH(arena, crowds.ends, crowds.edges.count);
        }
    }
    return crowds;
}

// Returns the unit direction in which a triangle leads away from its edge.
static Vec3 away_from_edge(const Mesh *mesh, int edge) {
    Vec3 along = vec_sub(corner_point(mesh, next_corner(edge)), corner_point(mesh, edge));
    return vec_unit(vec_cross(triangle_normal(mesh, edge / 3), along));
}

// Pairs triangles of one sheet first, so that a fin does not open a tube and touching solids stay whole. Then pairs
// those that carry on straightest.
static void pair_crowd(Mesh *mesh, int *sheets, const int *edges, int count) {
    const double same_sheet = 4; // outweighs any difference of cosines
    Vec3 away[MAX_COMPARED];
    for (int i = 0; i < count; i++) away[i] = away_from_edge(mesh, edges[i]);
    for (int pairs = 0; pairs < count / 2; pairs++) {
        int best_a = -1, best_b = -1;
        double best = 0;
        for (int a = 0; a < count; a++) {
            for (int b = a + 1; b < count; b++) {
                if (mesh->across[edges[a]] >= 0 || mesh->across[edges[b]] >= 0) continue;
                bool is_one_sheet = sets_find(sheets, edges[a] / 3) == sets_find(sheets, edges[b] / 3);
                double merit = (is_one_sheet ? same_sheet : 0) - vec_dot(away[a], away[b]);
                if (best_a < 0 || merit > best) best = merit, best_a = a, best_b = b;
            }
        }
        if (best_a >= 0) join_edges(mesh, edges[best_a], edges[best_b]);
    }
}

int *mesh_part_sets(Arena *arena, const Mesh *mesh) {
    int *parts = sets_new(arena, mesh->triangle_count);
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++)
        if (mesh->across[edge] > edge) sets_join(parts, edge / 3, mesh->across[edge] / 3);
    return parts;
}

int mesh_connect(const Task *task, Mesh *mesh) {
    mesh->across = NEW(task->arena, int, 3 * mesh->triangle_count);
    Arena *scratch = arena_child(task->arena);
    Crowds crowds = mesh_join_plain_edges(&(Task){scratch, task->threads, task->journal}, mesh);
    int *sheets = crowds.ends.count ? mesh_part_sets(scratch, mesh) : NULL;
    for (int i = 0, first = 0; i < crowds.ends.count; first = crowds.ends.at[i++])
        for (; first < crowds.ends.at[i]; first += MAX_COMPARED)
            pair_crowd(mesh, sheets, crowds.edges.at + first, min_int(MAX_COMPARED, crowds.ends.at[i] - first));
    arena_free(scratch);
    return crowds.ends.count;
}
