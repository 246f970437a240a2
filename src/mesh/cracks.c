// Closes hairline cracks. Only rims are searched, so a sound mesh costs almost nothing and never moves.
#include "base/sets.h"
#include "base/sort.h"
#include "geometry/box_tree.h"
#include "mesh/repair.h"

#include <string.h>

// As shares of the model's diagonal: the widest crack, and a gap that can only be rounding.
static const double HAIRLINE = 1e-4, ROUNDING = 2e-6;
// A crack must also be narrow against the edges beside it, or a finely drawn rim would weld to itself.
static const double SHARE_OF_EDGE = 0.25;
enum { VERTICES_PER_LEAF = 8, WORK_PER_VERTEX = 150, WORK_FOR_ANY_MESH = 10000000 };

typedef struct {
    IntList edges, vertices;
    int *slot;             // for each vertex of the mesh, its place in `vertices` counted from 1; 0 off the rims
    LIST(double) shortest; // for each of `vertices`, its shortest rim edge
    double diagonal;
    Arena *arena;
    const Vec3 *points;
    BoxTree tree; // of `vertices`
    int64_t work_left;
    IntList found;
} OpenEdges;

static Box box_of_vertex(const void *data, int i) {
    const OpenEdges *rims = data;
    Vec3 p = rims->points[rims->vertices.at[i]];
    return (Box){p, p};
}

// Looks for an axis, square to the segment from middle - half to middle + half, that parts it from the box.
static bool passes_by(Vec3 middle, Vec3 half, Box box) {
    Vec3 extent = vec_scale(box_size(box), 0.5), offset = vec_cross(vec_sub(middle, box_centre(box)), half);
    half = (Vec3){fabs(half.x), fabs(half.y), fabs(half.z)};
    return fabs(offset.x) > extent.y * half.z + extent.z * half.y ||
           fabs(offset.y) > extent.x * half.z + extent.z * half.x ||
           fabs(offset.z) > extent.x * half.y + extent.y * half.x;
}

// Returns the rim vertices within `reach` of the segment from a to b, and some further off. The list is good until
// the next search. A tangle that uses up the work finds nothing.
static IntList vertices_near(OpenEdges *rims, Vec3 a, Vec3 b, double reach) {
    const BoxTree *tree = &rims->tree;
    const Box bounds = box_grown(box_add((Box){a, a}, b), reach);
    const Vec3 middle = vec_mix(a, b, 0.5), half = vec_sub(b, middle);
    rims->found.count = 0;
    TreeWalk walk;
    walk_from_root(&walk);
    for (int node; (node = walk_next(&walk)) && --rims->work_left >= 0;) {
        if (!boxes_meet(&bounds, &tree->boxes[node]) || passes_by(middle, half, box_grown(tree->boxes[node], reach)))
            continue;
        if (node < tree->leaves) {
            walk_open(&walk, node, 0);
            continue;
        }
        Slots slots = leaf_slots(tree, node);
        rims->work_left -= slots.end - slots.first;
        for (int i = slots.first; i < slots.end; i++) PUSH(rims->arena, rims->found, rims->vertices.at[tree->order[i]]);
    }
    return rims->found;
}

static void note_rim_vertex(Arena *arena, OpenEdges *rims, int vertex, double length) {
    if (!rims->slot[vertex]) {
        PUSH(arena, rims->vertices, vertex);
        PUSH(arena, rims->shortest, length);
        rims->slot[vertex] = rims->vertices.count;
    }
    double *shortest = &rims->shortest.at[rims->slot[vertex] - 1];
    *shortest = min(*shortest, length);
}

static OpenEdges find_rims(Arena *arena, const Mesh *mesh) {
    OpenEdges rims = {.slot = NEW(arena, int, mesh->vertex_count), .arena = arena, .points = mesh->vertices};
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (mesh->across[edge] >= 0) continue;
        PUSH(arena, rims.edges, edge);
        double length = vec_distance(corner_point(mesh, edge), corner_point(mesh, next_corner(edge)));
        note_rim_vertex(arena, &rims, mesh->corners[edge], length);
        note_rim_vertex(arena, &rims, mesh->corners[next_corner(edge)], length);
    }
    if (!rims.edges.count) return rims;
    rims.diagonal = vec_length(box_size(mesh_box(mesh)));
    rims.tree = box_tree_sorted(arena, &rims, rims.vertices.count, VERTICES_PER_LEAF, box_of_vertex);
    rims.work_left = WORK_FOR_ANY_MESH + (int64_t)WORK_PER_VERTEX * rims.vertices.count;
    return rims;
}

static double widest_crack(const OpenEdges *rims, double edge_length) {
    return clamp(SHARE_OF_EDGE * edge_length, ROUNDING * rims->diagonal, HAIRLINE * rims->diagonal);
}

bool weld_cracks(const Task *task, Mesh *mesh, Repairs *repairs) {
    Arena *scratch = arena_child(task->arena);
    OpenEdges rims = find_rims(scratch, mesh);
    int *welds = sets_new(scratch, mesh->vertex_count), welded = 0;
    for (int i = 0; i < rims.vertices.count; i++) {
        int v = rims.vertices.at[rims.tree.order[i]];
        Vec3 p = mesh->vertices[v];
        double reach = widest_crack(&rims, rims.shortest.at[rims.slot[v] - 1]);
        IntList near = vertices_near(&rims, p, p, reach);
        for (int k = 0; k < near.count; k++) {
            int w = near.at[k];
            if (w <= v || vec_distance(p, mesh->vertices[w]) >
                              min(reach, widest_crack(&rims, rims.shortest.at[rims.slot[w] - 1])))
                continue;
            welded += sets_find(welds, v) != sets_find(welds, w);
            sets_join(welds, v, w);
        }
    }
    if (rims.work_left < 0) welded = 0;
    for (int c = 0; welded && c < 3 * mesh->triangle_count; c++) mesh->corners[c] = sets_find(welds, mesh->corners[c]);
    arena_free(scratch);
    repairs->crack_vertices += welded;
    return welded > 0;
}

// The rim edge that a vertex lies on.
typedef struct {
    int edge;
    double along; // from the edge's start (0) to its end (1); 0 when there is no such edge
    double gap;
} TJunction;

static void claim_vertices_on_edge(const Mesh *mesh, OpenEdges *rims, int edge, TJunction *junctions) {
    Vec3 a = corner_point(mesh, edge), b = corner_point(mesh, next_corner(edge)), step = vec_sub(b, a);
    double reach = widest_crack(rims, vec_length(step));
    const int *own = mesh->corners + edge / 3 * 3;
    IntList near = vertices_near(rims, a, b, reach);
    for (int k = 0; k < near.count; k++) {
        int v = near.at[k];
        if (v == own[0] || v == own[1] || v == own[2]) continue;
        double along = vec_dot(vec_sub(mesh->vertices[v], a), step) / vec_dot(step, step);
        if (!(along > 0 && along < 1)) continue;
        double gap = vec_distance(mesh->vertices[v], vec_mix(a, b, along));
        TJunction *junction = &junctions[rims->slot[v] - 1];
        if (gap <= reach && (junction->along == 0 || gap < junction->gap)) *junction = (TJunction){edge, along, gap};
    }
}

// Lists the vertices that lie on an edge, by edge and then along it. The key's upper half is the edge.
static int list_junctions(Arena *arena, const Mesh *mesh, OpenEdges *rims, RadixItem *list) {
    TJunction *junctions = NEW(arena, TJunction, rims->vertices.count);
    for (int i = 0; i < rims->edges.count; i++) claim_vertices_on_edge(mesh, rims, rims->edges.at[i], junctions);
    if (rims->work_left < 0) return 0; // a tangle of loose triangles, not a cracked surface
    int count = 0;
    for (int i = 0; i < rims->vertices.count; i++) {
        int v = rims->vertices.at[i];
        if (junctions[i].along == 0) continue;
        list[count++] = (RadixItem){(uint64_t)junctions[i].edge << 32 | (uint64_t)(junctions[i].along * UINT32_MAX), v};
    }
    sort_keyed(list, NEW(arena, RadixItem, count), count);
    return count;
}

// Each cut leaves the start of the edge in the old triangle, and the rest in a new one with the same corner order.
static void cut_triangles(Mesh *mesh, const RadixItem *junctions, int count) {
    int holder[3] = {0}; // the pieces that now have what is left of the triangle's three edges
    for (int i = 0, triangle = -1; i < count; i++) {
        int edge = (int)(junctions[i].key >> 32), side = edge % 3, next_side = (side + 1) % 3;
        if (edge / 3 != triangle) holder[0] = holder[1] = holder[2] = triangle = edge / 3;
        int old = holder[side], piece = mesh->triangle_count++;
        memcpy(mesh->corners + 3 * piece, mesh->corners + 3 * old, 3 * sizeof(int));
        mesh->corners[3 * old + next_side] = mesh->corners[3 * piece + side] = junctions[i].item;
        holder[side] = piece;
        if (holder[next_side] == old) holder[next_side] = piece;
    }
}

bool split_t_junctions(const Task *task, Mesh *mesh, Repairs *repairs) {
    Arena *scratch = arena_child(task->arena);
    OpenEdges rims = find_rims(scratch, mesh);
    RadixItem *junctions = NEW(scratch, RadixItem, rims.vertices.count);
    int count = list_junctions(scratch, mesh, &rims, junctions);
    if (count) {
        int *corners = NEW(task->arena, int, 3 * (mesh->triangle_count + count));
        mesh->corners = memcpy(corners, mesh->corners, 3 * (size_t)mesh->triangle_count * sizeof(int));
        cut_triangles(mesh, junctions, count);
    }
    arena_free(scratch);
    repairs->t_junctions += count;
    return count > 0;
}
