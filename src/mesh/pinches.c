// Where a solid touches itself along an edge, as the squares of a chequer do, triangles that are paired straight on
// pass from its outside to its inside. Around such an edge material and air alternate, so neighbours always fit.
#include "base/heap.h"
#include "mesh/repair.h"

static bool is_closed_with_seam(const Mesh *mesh) {
    bool has_seam = false;
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (mesh->across[edge] < 0) return false;
        has_seam |= mesh->corners[edge] == mesh->corners[mesh->across[edge]];
    }
    return has_seam;
}

static Vec3 apex_of(const Mesh *mesh, int edge) { return corner_point(mesh, next_corner(next_corner(edge))); }

static void pair_neighbours(Arena *arena, Mesh *mesh, const int *edges, int count) {
    Vec3 start = corner_point(mesh, edges[0]),
         axis = vec_unit(vec_sub(corner_point(mesh, next_corner(edges[0])), start));
    Vec3 up = vec_cross(axis, vec_sub(apex_of(mesh, edges[0]), start)), aside = vec_cross(up, axis);
    Keyed *around = NEW(arena, Keyed, count);
    for (int i = 0; i < count; i++) {
        Vec3 away = vec_sub(apex_of(mesh, edges[i]), start);
        around[i] = (Keyed){atan2(vec_dot(away, up), vec_dot(away, aside)), edges[i]};
    }
    keyed_sort(around, count);
    for (int i = 0; i + 1 < count; i += 2)
        mesh->across[around[i].item] = around[i + 1].item, mesh->across[around[i + 1].item] = around[i].item;
}

void unwind_pinches(const Task *task, Mesh *mesh) {
    if (!is_closed_with_seam(mesh)) return;
    Task scratch = task_scratch(task);
    Crowds crowds = mesh_join_plain_edges(&scratch, mesh);
    for (int i = 0, first = 0; i < crowds.ends.count; first = crowds.ends.at[i++])
        pair_neighbours(scratch.arena, mesh, crowds.edges.at + first, crowds.ends.at[i] - first);
    arena_free(scratch.arena);
    mesh_orient(task, mesh);
}
