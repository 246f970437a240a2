// Each edge that the plane crosses gets one new vertex, which the triangles on both sides of it share.
#include "geometry/cut.h"

#include "base/heap.h"
#include "base/sets.h"

static const double ON_PLANE_MM = 0.002; // nearer than this, a cut would leave slivers that an STL file cannot hold
static const double CRUMB_SHARE = 0.01;  // of the surface
enum { MAX_PARTS_A_SIDE = 16 };

// The triangles on one side of the plane.
typedef struct {
    IntList corners;
    IntList body; // for each triangle, the separate body of the uncut mesh that it comes from
} Side;

typedef struct {
    Arena *arena;
    const Mesh *mesh;
    Points vertices;
    double *above; // mm, for each vertex of the mesh
    int *crossing; // for each edge, its new vertex, or 0
    Side sides[2];
} Cutter;

static int crossing_on(Cutter *cutter, int edge) {
    const Mesh *mesh = cutter->mesh;
    if (!cutter->crossing[edge]) {
        int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)];
        cutter->crossing[edge] = cutter->vertices.count;
        if (mesh->across[edge] >= 0) cutter->crossing[mesh->across[edge]] = cutter->vertices.count;
        PUSH(cutter->arena, cutter->vertices,
             vec_mix(mesh->vertices[a], mesh->vertices[b], cutter->above[a] / (cutter->above[a] - cutter->above[b])));
    }
    return cutter->crossing[edge];
}

static void cut_triangle(Cutter *cutter, int triangle, int body) {
    const int *corners = cutter->mesh->corners;
    for (int side = 0; side < 2; side++) {
        int polygon[4], count = 0, inside = 0, outside = 0;
        for (int c = 3 * triangle; c < 3 * triangle + 3; c++) {
            double here = cutter->above[corners[c]], depth = side ? here : -here;
            inside += depth > 0;
            outside += depth < 0;
            if (depth >= 0) polygon[count++] = corners[c];
            if (here * cutter->above[corners[next_corner(c)]] < 0) polygon[count++] = crossing_on(cutter, c);
        }
        if (!inside && (outside || side)) continue;
        for (int i = 2; i < count; i++) {
            const int fan[] = {polygon[0], polygon[i - 1], polygon[i]};
            for (int k = 0; k < 3; k++) PUSH(cutter->arena, cutter->sides[side].corners, fan[k]);
            PUSH(cutter->arena, cutter->sides[side].body, body);
        }
    }
}

// Triangles of one side that hang together. It is stored at the place of its first triangle.
typedef struct {
    Box box;
    double area;
    bool is_cut;
    int part; // from 0 on this side
} Island;

static Island *measure_islands(const Cutter *cutter, const Mesh *side, int *sets) {
    Island *islands = NEW(cutter->arena, Island, side->triangle_count);
    for (int t = 0; t < side->triangle_count; t++) {
        Island *island = &islands[sets_find(sets, t)];
        if (sets[t] == t) island->box = box_empty();
        island->area += vec_length(triangle_normal(side, t)) / 2;
        for (int c = 3 * t; c < 3 * t + 3; c++) {
            island->box = box_add(island->box, corner_point(side, c));
            island->is_cut |= side->corners[c] >= cutter->mesh->vertex_count || cutter->above[side->corners[c]] == 0;
        }
    }
    return islands;
}

static double box_gap(const Box *a, const Box *b) {
    return sqrt(box_flat_distance_squared(a, b) + square(max(0, max(a->lo.z - b->hi.z, b->lo.z - a->hi.z))));
}

// Gives each island its part, the largest first, and returns the number of parts.
static int group_islands(Arena *arena, const Side *side, const int *sets, Island *islands, double crumb_area,
                         Cut *cut) {
    Heap largest = {0};
    for (int t = 0; t < side->body.count; t++)
        if (sets[t] == t) heap_push(arena, &largest, -islands[t].area, t);
    int leaders[MAX_PARTS_A_SIDE], count = 0;
    while (largest.count) {
        int first = heap_pop(&largest).item, nearest = 0;
        Island *island = &islands[first];
        bool severed = false;
        for (int p = 0; p < count; p++) {
            severed |= island->is_cut && side->body.at[leaders[p]] == side->body.at[first];
            if (box_gap(&islands[leaders[p]].box, &island->box) < box_gap(&islands[leaders[nearest]].box, &island->box))
                nearest = p;
        }
        bool stands_alone = count == 0 || (severed && island->area >= crumb_area && count < MAX_PARTS_A_SIDE);
        cut->crumbs += severed && !stands_alone;
        island->part = stands_alone ? count : nearest;
        if (stands_alone) leaders[count++] = first;
    }
    return count;
}

// `part` has the part of each triangle. Parts share no edge, so neighbours stay together.
static Mesh extract_part(Arena *arena, Arena *scratch, const Mesh *side, const int *part, int wanted) {
    int *vertex = NEW(scratch, int, side->vertex_count), *triangle = NEW(scratch, int, side->triangle_count);
    Points vertices = {0};
    int count = 0;
    for (int t = 0; t < side->triangle_count; t++) triangle[t] = part[t] == wanted ? count++ : -1;
    Mesh mesh = {.corners = NEW(arena, int, 3 * count), .across = NEW(arena, int, 3 * count), .triangle_count = count};
    for (int c = 0; c < 3 * side->triangle_count; c++) {
        if (triangle[c / 3] < 0) continue;
        int own = 3 * triangle[c / 3] + c % 3, *number = &vertex[side->corners[c]], across = side->across[c];
        if (!*number) {
            PUSH(arena, vertices, corner_point(side, c));
            *number = vertices.count;
        }
        mesh.corners[own] = *number - 1;
        mesh.across[own] = across < 0 ? -1 : 3 * triangle[across / 3] + across % 3;
    }
    mesh.vertices = vertices.at;
    mesh.vertex_count = vertices.count;
    return mesh;
}

static void add_side(const Task *task, const Task *scratch, const Cutter *cutter, const Side *side, Cut *cut) {
    Mesh mesh = {cutter->vertices.at, side->corners.at, NULL, cutter->vertices.count, side->body.count};
    mesh_connect(scratch, &mesh);
    int *sets = mesh_part_sets(scratch->arena, &mesh), *part = NEW(scratch->arena, int, mesh.triangle_count);
    Island *islands = measure_islands(cutter, &mesh, sets);
    int count = group_islands(scratch->arena, side, sets, islands, CRUMB_SHARE * mesh_area(cutter->mesh), cut);
    for (int t = 0; t < mesh.triangle_count; t++) part[t] = islands[sets_find(sets, t)].part;
    for (int p = 0; p < count; p++)
        PUSH(task->arena, cut->parts, extract_part(task->arena, scratch->arena, &mesh, part, p));
}

Cut cut_mesh(const Task *task, const Mesh *mesh, Plane plane) {
    Task scratch = task_scratch(task);
    Cutter cutter = {.arena = scratch.arena,
                     .mesh = mesh,
                     .vertices = {mesh->vertices, mesh->vertex_count, 0},
                     .above = NEW(scratch.arena, double, mesh->vertex_count),
                     .crossing = NEW(scratch.arena, int, 3 * mesh->triangle_count)};
    for (int v = 0; v < mesh->vertex_count; v++) {
        double above = vec_dot(mesh->vertices[v], plane.normal) - plane.offset;
        cutter.above[v] = fabs(above) < ON_PLANE_MM ? 0 : above;
    }
    int *bodies = mesh_part_sets(scratch.arena, mesh);
    for (int t = 0; t < mesh->triangle_count; t++) cut_triangle(&cutter, t, sets_find(bodies, t));
    Cut cut = {0};
    for (int side = 0; side < 2; side++)
        if (cutter.sides[side].body.count) add_side(task, &scratch, &cutter, &cutter.sides[side], &cut);
    arena_free(scratch.arena);
    return cut;
}
