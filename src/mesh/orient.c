// Winds each part one way, by spreading from a triangle to its neighbours.
#include "mesh/repair.h"

enum { UNSEEN = 0, KEPT = 1, TURNED = -1 };

typedef struct {
    Vec3 origin;   // a point of the part, which keeps the sums small
    Vec3 normals;  // zero when the part is closed
    Vec3 centres;  // of its triangles, summed
    double volume; // six times that of the cone from the origin
} Moments;

static void add_triangle(Moments *moments, const Mesh *mesh, int triangle, int winding) {
    Vec3 normal = vec_scale(triangle_normal(mesh, triangle), winding), corners = {0};
    for (int k = 0; k < 3; k++) corners = vec_add(corners, corner_point(mesh, 3 * triangle + k));
    Vec3 centre = vec_sub(vec_scale(corners, 1.0 / 3), moments->origin);
    moments->normals = vec_add(moments->normals, normal);
    moments->centres = vec_add(moments->centres, centre);
    moments->volume += vec_dot(centre, normal);
}

// Decides the winding of the part that holds `seed`. On a one-sided part, such as a Moebius band, a seam remains.
static void wind_part(const Mesh *mesh, int seed, signed char *winding, int *reached) {
    Moments moments = {.origin = corner_point(mesh, 3 * seed)};
    int count = 0;
    winding[seed] = KEPT;
    reached[count++] = seed;
    for (int i = 0; i < count; i++) {
        int triangle = reached[i];
        add_triangle(&moments, mesh, triangle, winding[triangle]);
        for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            int other = mesh->across[edge];
            if (other < 0 || winding[other / 3] != UNSEEN) continue;
            bool agrees = mesh->corners[edge] != mesh->corners[other];
            winding[other / 3] = (signed char)(agrees ? winding[triangle] : -winding[triangle]);
            reached[count++] = other / 3;
        }
    }
    double volume_about_middle = moments.volume - vec_dot(moments.centres, moments.normals) / count;
    if (volume_about_middle >= 0) return;
    for (int i = 0; i < count; i++) winding[reached[i]] = (signed char)-winding[reached[i]];
}

static void swap_ints(int *a, int *b) {
    int held = *a;
    *a = *b, *b = held;
}

// Swapping a triangle's last two corners swaps its first and last edges.
static void turn_triangles(Mesh *mesh, const signed char *winding) {
    for (int t = 0; t < mesh->triangle_count; t++) {
        int *corners = mesh->corners + 3 * t, *across = mesh->across + 3 * t;
        for (int k = 0; k < 3; k++)
            if (across[k] >= 0 && winding[across[k] / 3] == TURNED) across[k] += 2 - 2 * (across[k] % 3);
        if (winding[t] != TURNED) continue;
        swap_ints(&corners[1], &corners[2]);
        swap_ints(&across[0], &across[2]);
    }
}

void mesh_orient(const Task *task, Mesh *mesh) {
    Arena *scratch = arena_child(task->arena);
    signed char *winding = NEW(scratch, signed char, mesh->triangle_count);
    int *reached = NEW(scratch, int, mesh->triangle_count);
    for (int t = 0; t < mesh->triangle_count; t++)
        if (winding[t] == UNSEEN) wind_part(mesh, t, winding, reached);
    turn_triangles(mesh, winding);
    arena_free(scratch);
}
