// Sorts a solid's faces into sides, and keeps the outer one.
#include "shell/middle/middle.h"

#include "geometry/subdivide.h"
#include "shell/middle/builder.h"
#include "shell/middle/pairs.h"
#include "shell/middle/rims.h"
#include "shell/shift.h"

enum { EDGES_ACROSS = 24, ENOUGH_TRIANGLES = 60000 };

static const double THICKEST_WALL = 3; // times the thin limit, or the solid's mean thickness

static Shift shift_of(const Mesh *mesh, const Face *face, const Settings *settings, double thin, int t) {
    if (!is_outside(face->kind)) return (Shift){0};
    Shift shift = shift_inside(mesh, t, skin_inset(settings));
    if (settings->modelled_wall == WALL_OUTER || face->kind == FACE_PLAIN || face->centre.z < ON_BED_MM) return shift;
    shift.normal = face->normal;
    double half = min(face->thickness, thin) / 2;
    for (int k = 0; k < 3; k++)
        shift.depth[k] =
            clamp(half + vec_dot(face->normal, vec_sub(corner_point(mesh, 3 * t + k), face->centre)), 0, half);
    return shift;
}

static Mesh outer_side(const Task *task, Mesh mesh, const Face *faces, const Settings *settings, double thin) {
    Shift *shifts = NEW(task->arena, Shift, mesh.triangle_count);
    IntList kept = {0};
    for (int t = 0; t < mesh.triangle_count; t++) {
        shifts[t] = shift_of(&mesh, &faces[t], settings, thin, t);
        if (is_outside(faces[t].kind)) PUSH(task->arena, kept, t);
    }
    mesh.vertices = COPY(task->arena, Vec3, mesh.vertices, mesh.vertex_count);
    shift_surface(task, &mesh, shifts);
    MeshBuilder builder = {.arena = task->arena};
    builder_add(&builder, &mesh, kept.at, kept.count, NEW(task->arena, int, mesh.vertex_count));
    return builder_mesh(task, &builder);
}

WallSheet find_wall_sheet(const Task *task, const Mesh *solid, double thickness, const Settings *settings) {
    double thin = max(thin_limit(settings), settings->modelled_wall == WALL_OUTER ? 0 : 1.5 * thickness);
    double thickest = THICKEST_WALL * max(thin, thickness);
    WallSheet sheet = {0};
    Task scratch = task_scratch(task);
    if (has_sheets(&scratch, solid, thickest)) {
        Vec3 size = box_size(mesh_box(solid));
        double longest = max(thin, max(max(size.x, size.y), size.z) / EDGES_ACROSS);
        Mesh divided = subdivide_long_edges(scratch.arena, solid, longest, ENOUGH_TRIANGLES);
        const Face *faces = find_sides(&scratch, &divided, thin, thickest);
        if (faces) {
            sheet.thickness = usual_thickness(scratch.arena, faces, divided.triangle_count);
            Mesh side = outer_side(&scratch, divided, faces, settings, thin);
            side = level_ragged_rims(&scratch, &side, sheet.thickness);
            MeshBuilder builder = {.arena = task->arena};
            builder_add(&builder, &side, NULL, side.triangle_count, NEW(scratch.arena, int, side.vertex_count));
            sheet.surface = builder_mesh(task, &builder);
        }
    }
    arena_free(scratch.arena);
    return sheet;
}
