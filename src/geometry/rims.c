// Follows rims by turning about each vertex, so that neither winding nor a pinched vertex matters.
#include "geometry/rims.h"

// Returns the triangle's other edge at this end of `edge`.
static int other_edge_at(const Mesh *mesh, int edge, int vertex) {
    return mesh->corners[edge] == vertex ? next_corner(next_corner(edge)) : next_corner(edge);
}

static RimPoint next_rim_point(const Mesh *mesh, RimPoint point) {
    int start = mesh->corners[point.edge];
    int vertex = start == point.vertex ? mesh->corners[next_corner(point.edge)] : start;
    int edge = other_edge_at(mesh, point.edge, vertex);
    while (mesh->across[edge] >= 0) edge = other_edge_at(mesh, mesh->across[edge], vertex);
    return (RimPoint){vertex, edge};
}

Rims find_rims(Arena *arena, const Mesh *mesh) {
    Rims rims = {0};
    bool *seen = NEW(arena, bool, 3 * mesh->triangle_count);
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (mesh->across[edge] >= 0 || seen[edge]) continue;
        LIST(RimPoint) points = {0};
        for (RimPoint point = {mesh->corners[edge], edge}; !seen[point.edge]; point = next_rim_point(mesh, point)) {
            seen[point.edge] = true;
            PUSH(arena, points, point);
        }
        PUSH(arena, rims, (Rim){points.at, points.count});
    }
    return rims;
}

double rim_fall(const Mesh *mesh, int edge) {
    Vec3 along = vec_sub(corner_point(mesh, next_corner(edge)), corner_point(mesh, edge));
    return -vec_unit(vec_cross(triangle_normal(mesh, edge / 3), along)).z;
}
