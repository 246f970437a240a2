// A rim's vertices move with the samples on either side. The wall beside them follows less and less, so that no
// triangle folds over.
#include "curve/ease.h"

#include "geometry/subdivide.h"

static const double FADE = 0.25; // mm less movement for each mm from the rim
static const double STILL_MM = 1e-6;

typedef struct {
    const Mesh *mesh;
    double *shift; // mm upward, for each vertex
    bool *fixed;   // its shift is final
} Easing;

static void shift_between_samples(Easing *easing, const Rim *rim, int from, int to, double start, double end) {
    double length = 0, arc = 0;
    for (int i = from; i < to; i++) length += edge_length(easing->mesh, rim->points[i].edge);
    for (int i = from; i < to; i++) {
        easing->shift[rim->points[i].vertex] = mix(start, end, length > 0 ? arc / length : 0);
        easing->fixed[rim->points[i].vertex] = true;
        arc += edge_length(easing->mesh, rim->points[i].edge);
    }
}

static void shift_rims(Easing *easing, const Outline *outline, const RimLevels *levels) {
    const Sample *samples = outline->samples.at;
    for (const Loop *loop = outline->loops.at; loop < LIST_END(outline->loops); loop++)
        for (int i = loop->first; i < loop->first + loop->count; i++) {
            int next = samples[i].next, to = next == loop->first ? loop->rim.count : samples[next].point;
            shift_between_samples(easing, &loop->rim, samples[i].point, to, levels->height[i] - samples[i].at.z,
                                  levels->height[next] - samples[next].at.z);
        }
}

// Returns whether the vertex moved further, to follow its neighbour.
static bool follow(Easing *easing, int vertex, int neighbour) {
    double theirs = easing->shift[neighbour], own = fabs(easing->shift[vertex]);
    if (easing->fixed[vertex] || fabs(theirs) <= own) return false;
    double size = fabs(theirs) - FADE * vec_distance(easing->mesh->vertices[vertex], easing->mesh->vertices[neighbour]);
    if (size <= own + STILL_MM) return false;
    easing->shift[vertex] = copysign(size, theirs);
    return true;
}

static void shift_wall(Easing *easing, Arena *arena, double lowest_z) {
    const Mesh *mesh = easing->mesh;
    IntList edges = {0};
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++)
        if (mesh->across[edge] < edge &&
            max(corner_point(mesh, edge).z, corner_point(mesh, next_corner(edge)).z) > lowest_z)
            PUSH(arena, edges, edge);
    for (bool moved = true, forward = true; moved; forward = !forward) {
        moved = false;
        for (int i = 0; i < edges.count; i++) {
            int edge = edges.at[forward ? i : edges.count - 1 - i];
            int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)];
            moved |= follow(easing, a, b) || follow(easing, b, a);
        }
    }
}

Mesh ease_surface(const Task *task, const Outline *outline, const Limits *limits, const RimLevels *levels) {
    Mesh mesh = outline->mesh;
    double lowest_z = INFINITY;
    for (int i = 0; i < outline->samples.count; i++) {
        double z = outline->samples.at[i].at.z, shift = fabs(levels->height[i] - z);
        if (shift > STILL_MM) lowest_z = min(lowest_z, z - shift / FADE);
    }
    if (isinf(lowest_z)) return mesh;
    Arena *scratch = arena_child(task->arena);
    Easing easing = {&outline->mesh, NEW(scratch, double, mesh.vertex_count), NEW(scratch, bool, mesh.vertex_count)};
    for (int v = 0; v < mesh.vertex_count; v++)
        easing.fixed[v] = outline->is_held[v] || mesh.vertices[v].z <= limits->base;
    shift_rims(&easing, outline, levels);
    shift_wall(&easing, scratch, lowest_z);
    mesh.vertices = COPY(task->arena, Vec3, mesh.vertices, mesh.vertex_count);
    for (int v = 0; v < mesh.vertex_count; v++) mesh.vertices[v].z += easing.shift[v];
    arena_free(scratch);
    return mesh;
}
