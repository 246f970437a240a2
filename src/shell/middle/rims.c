// The surface is cut off below the rim's deepest notch, and a plumb collar takes it back up to the rim's mean height.
#include "shell/middle/rims.h"

#include "base/sets.h"
#include "geometry/subdivide.h"
#include "shell/middle/builder.h"
#include "shell/middle/sheets.h"

enum { MAX_RIMS = 16 };

// In wall thicknesses.
static const double FINE_TEETH = 0.3, COARSE_TEETH = 2.5; // from the lowest point of a rim to the highest
static const double WIDEST_CUT = 4;                       // along the surface

// Coarse teeth are ragged only if they are many and narrow. Waves or battlements were drawn so.
static const double FEWEST_SWINGS = 10;
static const double WIDEST_SCATTER = 0.3; // of their height, as a standard deviation; a sine wave has 0.35

typedef struct {
    Box box;
    double length, climb;          // mm seen from above, and mm up and down
    double height_sum, square_sum; // by length
    Vec3 point;                    // its highest vertex
} TopRim;

typedef LIST(TopRim) TopRims;

static bool is_ragged(const TopRim *rim, double thickness) {
    double teeth = box_size(rim->box).z;
    if (rim->length <= 0 || teeth < ON_BED_MM || rim->box.lo.z < thickness) return false;
    if (teeth < FINE_TEETH * thickness) return true;
    double variance = rim->square_sum / rim->length - square(rim->height_sum / rim->length);
    return teeth < COARSE_TEETH * thickness && rim->climb > FEWEST_SWINGS * teeth &&
           variance < square(WIDEST_SCATTER * teeth);
}

static TopRims find_ragged_rims(Arena *arena, const Mesh *mesh, double thickness) {
    int *sets = sets_new(arena, mesh->vertex_count), *number = NEW(arena, int, mesh->vertex_count);
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++)
        if (mesh->across[edge] < 0) sets_join(sets, mesh->corners[edge], mesh->corners[next_corner(edge)]);
    TopRims all = {0}, ragged = {0};
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (mesh->across[edge] >= 0) continue;
        int *known = &number[sets_find(sets, mesh->corners[edge])];
        if (!*known) {
            PUSH(arena, all, (TopRim){.box = box_empty()});
            *known = all.count;
        }
        TopRim *rim = &all.at[*known - 1];
        Vec3 a = corner_point(mesh, edge), b = corner_point(mesh, next_corner(edge));
        if (a.z > rim->box.hi.z) rim->point = a;
        rim->box = box_add(rim->box, a);
        rim->length += flat_distance(a, b);
        rim->climb += fabs(a.z - b.z);
        rim->height_sum += flat_distance(a, b) * (a.z + b.z) / 2;
        rim->square_sum += flat_distance(a, b) * (a.z * a.z + a.z * b.z + b.z * b.z) / 3;
    }
    for (int i = 0; i < all.count && ragged.count < MAX_RIMS; i++)
        if (is_ragged(&all.at[i], thickness)) PUSH(arena, ragged, all.at[i]);
    return ragged;
}

// Marks what lies above `z` and hangs together with the rim. Returns its area.
static double mark_teeth(Arena *arena, const Mesh *mesh, const TopRim *rim, double z, bool *teeth) {
    IntList waiting = {0};
    for (int corner = 0; corner < 3 * mesh->triangle_count; corner++)
        if (vec_distance(corner_point(mesh, corner), rim->point) == 0) PUSH(arena, waiting, corner / 3);
    double area = 0;
    while (waiting.count) {
        int t = waiting.at[--waiting.count];
        if (teeth[t] || triangle_centre(mesh, t).z <= z) continue;
        teeth[t] = true;
        area += vec_length(triangle_normal(mesh, t)) / 2;
        for (int edge = 3 * t; edge < 3 * t + 3; edge++)
            if (mesh->across[edge] >= 0) PUSH(arena, waiting, mesh->across[edge] / 3);
    }
    return area;
}

static Mesh add_collar(const Task *task, const Mesh *mesh, const bool *teeth, double top) {
    MeshBuilder builder = {task->arena, {mesh->vertices, mesh->vertex_count, 0}, {0}};
    int *above = NEW(task->arena, int, mesh->vertex_count);
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++)
        if (!teeth[edge / 3]) PUSH(task->arena, builder.corners, mesh->corners[edge]);
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (!teeth[edge / 3] || mesh->across[edge] < 0 || teeth[mesh->across[edge] / 3]) continue;
        const int v[2] = {mesh->corners[edge], mesh->corners[next_corner(edge)]};
        for (int k = 0; k < 2; k++) {
            if (above[v[k]]) continue;
            above[v[k]] = builder.vertices.count;
            PUSH(task->arena, builder.vertices, (Vec3){mesh->vertices[v[k]].x, mesh->vertices[v[k]].y, top});
        }
        builder_triangle(&builder, v[0], v[1], above[v[1]]);
        builder_triangle(&builder, v[0], above[v[1]], above[v[0]]);
    }
    return builder_mesh(task, &builder);
}

Mesh level_ragged_rims(const Task *task, const Mesh *surface, double thickness) {
    Mesh mesh = *surface;
    TopRims rims = find_ragged_rims(task->arena, surface, thickness);
    for (int i = 0; i < rims.count; i++) {
        const TopRim *rim = &rims.at[i];
        double z = rim->box.lo.z - ON_BED_MM;
        Mesh cut = subdivide_at_height(task->arena, &mesh, z);
        bool *teeth = NEW(task->arena, bool, cut.triangle_count);
        // Much more than a strip lies above a bottom rim, or above the edge of a lip that curls down.
        if (mark_teeth(task->arena, &cut, rim, z, teeth) < WIDEST_CUT * thickness * rim->length)
            mesh = add_collar(task, &cut, teeth, rim->height_sum / rim->length);
    }
    return mesh;
}
