// Finds each triangle's neighbours.
#include "base/sets.h"
#include "base/sort.h"
#include "geometry/mesh.h"

// Around a busier edge, triangles are paired within groups of this many.
enum { MAX_COMPARED = 8 };

// Runs of edges that lie on one another, three or more to a run.
typedef struct {
    IntList edges, ends;
} Crowds;

static void join_edges(Mesh *mesh, int a, int b) { mesh->across[a] = b, mesh->across[b] = a; }

// Returns the edges in the order of their lower vertex. `end` has an entry for each vertex, and one more.
static int *edges_by_vertex(Arena *arena, const Mesh *mesh, int *end, int *largest) {
    int count = 3 * mesh->triangle_count, *edges = NEW(arena, int, count);
    for (int first = 0; first < count; first += 3) {
        const int *v = mesh->corners + first;
        end[min_int(v[0], v[1]) + 1]++, end[min_int(v[1], v[2]) + 1]++, end[min_int(v[2], v[0]) + 1]++;
    }
    for (int v = 0; v < mesh->vertex_count; v++) {
        *largest = max_int(*largest, end[v + 1]);
        end[v + 1] += end[v];
    }
    for (int first = 0; first < count; first += 3) {
        const int *v = mesh->corners + first;
        edges[end[min_int(v[0], v[1])]++] = first;
        edges[end[min_int(v[1], v[2])]++] = first + 1;
        edges[end[min_int(v[2], v[0])]++] = first + 2;
    }
    return edges;
}

// Joins the edges that exactly two triangles share, and returns those that more do.
static Crowds join_plain_edges(Arena *arena, Mesh *mesh) {
    int *end = NEW(arena, int, mesh->vertex_count + 1), largest = 0;
    int *edges = edges_by_vertex(arena, mesh, end, &largest);
    RadixItem *fan = NEW(arena, RadixItem, largest), *spare = NEW(arena, RadixItem, largest);
    Crowds crowds = {0};
    for (int v = 0, first = 0; v < mesh->vertex_count; first = end[v++]) {
        int count = end[v] - first;
        for (int i = 0; i < count; i++) {
            int edge = edges[first + i], far_end = mesh->corners[edge] ^ mesh->corners[next_corner(edge)] ^ v;
            fan[i] = (RadixItem){(uint64_t)far_end, edge};
            mesh->across[edge] = -1;
        }
        sort_keyed(fan, spare, count);
        for (int i = 0, stop; i < count; i = stop) {
            stop = keyed_run_end(fan, i, count);
            if (stop - i == 2) join_edges(mesh, fan[i].item, fan[i + 1].item);
            if (stop - i <= 2) continue;
            for (int k = i; k < stop; k++) PUSH(arena, crowds.edges, fan[k].item);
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
    Crowds crowds = join_plain_edges(scratch, mesh);
    int *sheets = crowds.ends.count ? mesh_part_sets(scratch, mesh) : NULL;
    for (int i = 0, first = 0; i < crowds.ends.count; first = crowds.ends.at[i++])
        for (; first < crowds.ends.at[i]; first += MAX_COMPARED)
            pair_crowd(mesh, sheets, crowds.edges.at + first, min_int(MAX_COMPARED, crowds.ends.at[i] - first));
    arena_free(scratch);
    return crowds.ends.count;
}
