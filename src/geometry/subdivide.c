// Edge splits that keep `across` up to date, so that a few splits in a large mesh cost little.
#include "geometry/subdivide.h"

Subdivision subdivision_new(Arena *arena, const Mesh *mesh) {
    return (Subdivision){arena,
                         *mesh,
                         {mesh->vertices, mesh->vertex_count, 0},
                         {mesh->corners, 3 * mesh->triangle_count, 0},
                         {mesh->across, 3 * mesh->triangle_count, 0}};
}

static void pair_edges(int *across, int a, int b) {
    across[a] = b;
    if (b >= 0) across[b] = a;
}

// Turns triangle (a, b, c) into (a, m, c) and (m, b, c), and returns the edge from m to b.
static int split_triangle(Subdivision *s, int edge, int middle) {
    int second = next_corner(edge), added = s->corners.count;
    int corners[3] = {middle, s->corners.at[second], s->corners.at[next_corner(second)]};
    for (int k = 0; k < 3; k++) {
        PUSH(s->arena, s->corners, corners[k]);
        PUSH(s->arena, s->across, -1);
    }
    s->corners.at[second] = middle;
    pair_edges(s->across.at, added + 1, s->across.at[second]);
    pair_edges(s->across.at, added + 2, second);
    return added;
}

void subdivide_edge(Subdivision *subdivision, int edge, Vec3 at) {
    Subdivision *s = subdivision;
    int middle = s->vertices.count, twin = s->across.at[edge];
    PUSH(s->arena, s->vertices, at);
    int rest = split_triangle(s, edge, middle);
    if (twin >= 0) {
        int twin_rest = split_triangle(s, twin, middle);
        bool same_way = s->corners.at[twin] == s->corners.at[edge];
        pair_edges(s->across.at, edge, same_way ? twin : twin_rest);
        pair_edges(s->across.at, rest, same_way ? twin_rest : twin);
    }
    s->mesh = (Mesh){s->vertices.at, s->corners.at, s->across.at, s->vertices.count, s->corners.count / 3};
}

// A split adds only edges that end on the plane, and moves others only into new triangles, which come last.
Mesh subdivide_at_plane(Arena *arena, const Mesh *mesh, Plane plane, double near) {
    Subdivision subdivision = subdivision_new(arena, mesh);
    const Mesh *split = &subdivision.mesh;
    for (int edge = 0; edge < 3 * split->triangle_count; edge++) {
        const Vec3 from = corner_point(split, edge), to = corner_point(split, next_corner(edge));
        const double a = height_above(plane, from), b = height_above(plane, to);
        if (min(a, b) >= -near || max(a, b) <= near) continue;
        Vec3 at = vec_mix(from, to, a / (a - b));
        if (plane.normal.z == 1) at.z = plane.offset;
        subdivide_edge(&subdivision, edge, at);
    }
    return subdivision.mesh;
}

static double length_squared(const Mesh *mesh, int edge) {
    const Vec3 step = vec_sub(corner_point(mesh, next_corner(edge)), corner_point(mesh, edge));
    return vec_dot(step, step);
}

static int longest_edge(const Mesh *mesh, int triangle) {
    int longest = 3 * triangle;
    for (int edge = longest + 1; edge < 3 * triangle + 3; edge++)
        if (length_squared(mesh, edge) > length_squared(mesh, longest)) longest = edge;
    return longest;
}

// Halving only an edge that is the longest of both its triangles keeps them stout (Rivara 1997).
static void halve_toward(Subdivision *subdivision, int edge) {
    const Mesh *mesh = &subdivision->mesh;
    while (mesh->across[edge] >= 0) {
        const int next = longest_edge(mesh, mesh->across[edge] / 3);
        if (length_squared(mesh, next) <= length_squared(mesh, edge)) break;
        edge = next;
    }
    subdivide_edge(subdivision, edge, vec_mix(corner_point(mesh, edge), corner_point(mesh, next_corner(edge)), 0.5));
}

Mesh subdivide_long_edges(Arena *arena, const Mesh *mesh, double longest, int enough) {
    Subdivision subdivision = subdivision_new(arena, mesh);
    const Mesh *split = &subdivision.mesh;
    const int rounds = (int)ceil(log2(max(1, vec_length(box_size(mesh_box(mesh))) / longest)));
    for (int round = rounds - 1; round >= 0 && split->triangle_count < enough; round--) {
        const double limit = square(ldexp(longest, round));
        for (int t = 0; t < split->triangle_count && split->triangle_count / 4 < enough; t++)
            while (length_squared(split, longest_edge(split, t)) > limit)
                halve_toward(&subdivision, longest_edge(split, t));
    }
    return subdivision.mesh;
}
