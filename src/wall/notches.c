// The rim's height is spread upward over a short way, then downward over the same. That fills notches and nothing else.
#include "wall/notches.h"

#include "wall/rays.h"

enum { MOST_STEPS = 200 };

static const double SHALLOW = 0.02; // of the size: a notch that is not worth mending

typedef struct {
    const Mesh *mesh;
    int *neighbours[2]; // for each vertex, the next and the previous on its rim, or -1
} Rims;

static Rims find_rims(Arena *arena, const Mesh *mesh, const IntList *triangles) {
    bool *listed = NEW(arena, bool, mesh->triangle_count);
    for (int i = 0; i < triangles->count; i++) listed[triangles->at[i]] = true;
    Rims rims = {mesh, {NEW(arena, int, mesh->vertex_count), NEW(arena, int, mesh->vertex_count)}};
    for (int v = 0; v < mesh->vertex_count; v++) rims.neighbours[0][v] = rims.neighbours[1][v] = -1;
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (!listed[edge / 3] || (mesh->across[edge] >= 0 && listed[mesh->across[edge] / 3])) continue;
        int from = mesh->corners[edge], to = mesh->corners[next_corner(edge)];
        rims.neighbours[0][from] = to;
        rims.neighbours[1][to] = from;
    }
    return rims;
}

// Gives each vertex the greatest of `sign` times the heights within `reach` along its rim.
static double *spread(Arena *arena, const Rims *rims, const double *heights, double reach, double sign) {
    const Vec3 *p = rims->mesh->vertices;
    double *spread = COPY(arena, double, heights, rims->mesh->vertex_count);
    for (int v = 0; v < rims->mesh->vertex_count; v++) {
        for (int way = 0; way < 2; way++) {
            double left = reach;
            for (int at = v, next, step = 0; step < MOST_STEPS && (next = rims->neighbours[way][at]) >= 0; step++) {
                left -= vec_distance(p[at], p[next]);
                if (left < 0) break;
                spread[v] = sign * most(sign * spread[v], sign * heights[next]);
                at = next;
            }
        }
    }
    return spread;
}

void mend_notches(const Task *task, Mesh *surface, const IntList *triangles, const Mesh *solid, double size) {
    Arena *scratch = arena_child(task->arena);
    Rims rims = find_rims(scratch, surface, triangles);
    double *heights = NEW(scratch, double, surface->vertex_count);
    for (int v = 0; v < surface->vertex_count; v++) heights[v] = surface->vertices[v].z;
    const double *filled = spread(scratch, &rims, spread(scratch, &rims, heights, size, 1), size, -1);
    RayTree tree = {0};
    for (int v = 0; v < surface->vertex_count; v++) {
        double depth = filled[v] - heights[v];
        if (depth < SHALLOW * size || depth > size || heights[v] <= 0) continue;
        if (!tree.mesh) tree = ray_tree_new(scratch, solid);
        double room = ray_exit(&tree, surface->vertices[v], (Vec3){0, 0, 1}).distance;
        if (room < size) surface->vertices[v].z += least(depth, room);
    }
    arena_free(scratch);
}
