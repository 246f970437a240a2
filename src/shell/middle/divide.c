// Puts a new vertex on chosen edges, and splits each triangle to match.
#include "shell/middle/divide.h"

#include "shell/middle/builder.h"

enum { MAX_HALVINGS = 5, ENOUGH_TRIANGLES = 60000 };

static const double ON_PLANE_MM = 1e-4;

// Returns where between a (0) and b (1) their edge is divided, or 0 to leave it whole.
typedef double (*EdgeCut)(Vec3 a, Vec3 b, double limit);

// `middle[k]` is the new vertex on the edge from `v[k]`, or -1. Splitting the longest edge first keeps triangles stout.
static void split_triangle(MeshBuilder *builder, const int *v, const int *middle) {
    int k = -1;
    double longest = 0;
    for (int i = 0; i < 3; i++) {
        double length = vec_distance(builder->vertices.at[v[i]], builder->vertices.at[v[(i + 1) % 3]]);
        if (middle[i] < 0 || length < longest) continue;
        longest = length;
        k = i;
    }
    if (k < 0) {
        builder_triangle(builder, v[0], v[1], v[2]);
        return;
    }
    int next = (k + 1) % 3, last = (k + 2) % 3;
    split_triangle(builder, (int[]){v[k], middle[k], v[last]}, (int[]){-1, -1, middle[last]});
    split_triangle(builder, (int[]){middle[k], v[next], v[last]}, (int[]){-1, middle[next], -1});
}

static Mesh divide(const Task *task, const Mesh *mesh, EdgeCut cut, double limit, int **parents) {
    MeshBuilder builder = {task->arena, {mesh->vertices, mesh->vertex_count, 0}, {0}};
    int *middle = NEW(task->arena, int, 3 * mesh->triangle_count);
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        int twin = mesh->across[edge];
        if (twin >= 0 && twin < edge) {
            middle[edge] = middle[twin];
            continue;
        }
        Vec3 a = corner_point(mesh, edge), b = corner_point(mesh, next_corner(edge));
        double along = cut(a, b, limit);
        middle[edge] = along > 0 ? builder.vertices.count : -1;
        if (along > 0) PUSH(task->arena, builder.vertices, vec_mix(a, b, along));
    }
    if (!parents && builder.vertices.count == mesh->vertex_count) return *mesh;
    IntList from = {0};
    for (int t = 0; t < mesh->triangle_count; t++) {
        split_triangle(&builder, mesh->corners + 3 * t, middle + 3 * t);
        while (parents && 3 * from.count < builder.corners.count) PUSH(task->arena, from, t);
    }
    if (parents) *parents = from.at;
    return builder_mesh(task, &builder);
}

static double halve_if_long(Vec3 a, Vec3 b, double longest) { return vec_distance(a, b) > longest ? 0.5 : 0; }

static double cross_height(Vec3 a, Vec3 b, double z) {
    return min(a.z, b.z) < z - ON_PLANE_MM && max(a.z, b.z) > z + ON_PLANE_MM ? (z - a.z) / (b.z - a.z) : 0;
}

Mesh divide_long_edges(const Task *task, const Mesh *mesh, double longest) {
    Mesh divided = *mesh;
    for (int i = 0, before = 0; i < MAX_HALVINGS && divided.triangle_count > before; i++) {
        before = divided.triangle_count;
        if (before < ENOUGH_TRIANGLES) divided = divide(task, &divided, halve_if_long, longest, NULL);
    }
    return divided;
}

Mesh divide_at_height(const Task *task, const Mesh *mesh, double z, int **parents) {
    return divide(task, mesh, cross_height, z, parents);
}
