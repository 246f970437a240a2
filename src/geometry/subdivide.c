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
