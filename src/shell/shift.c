// Each vertex goes where it best meets the shifted planes of its triangles, which mitres the corners.
#include "shell/shift.h"

#include "shell/parts.h"

enum { CORRECTIONS = 3, MAX_UNFOLDINGS = 40 };

static const double MOVING_COST = 0.03; // against missing a plane by as much
static const double LONGEST_MITRE = 2;  // times the depth
static const double LOW_SLOPE = 0.5;    // sine: below it, moving sideways does little for the depth, so the move fades
static const double CRUSHED = 0.05;     // of its area: a triangle that keeps less is folding over

// The normal equations of one vertex.
typedef struct {
    double xx, xy, yy;
    Vec3 target;
    double weight, deepest;
} Planes;

static void add_plane(Planes *planes, Vec3 normal, double depth, double weight) {
    depth *= min(1, (1 - square(normal.z)) / square(LOW_SLOPE));
    planes->xx += weight * normal.x * normal.x;
    planes->xy += weight * normal.x * normal.y;
    planes->yy += weight * normal.y * normal.y;
    planes->target = vec_sub(planes->target, vec_scale(normal, weight * depth));
    planes->weight += weight;
    planes->deepest = max(planes->deepest, fabs(depth));
}

// The cost keeps a vertex from sliding along the surface. Solving again for what is left takes away its drag.
static Vec3 best_move(const Planes *planes) {
    Vec3 move = {0, 0, 0};
    if (planes->weight <= 0 || planes->deepest <= 0) return move;
    double xx = planes->xx + MOVING_COST * planes->weight, yy = planes->yy + MOVING_COST * planes->weight;
    double determinant = xx * yy - square(planes->xy);
    for (int i = 0; i < CORRECTIONS; i++) {
        double x = planes->target.x - planes->xx * move.x - planes->xy * move.y;
        double y = planes->target.y - planes->xy * move.x - planes->yy * move.y;
        move.x += (yy * x - planes->xy * y) / determinant;
        move.y += (xx * y - planes->xy * x) / determinant;
    }
    return vec_scale(move, min(1, LONGEST_MITRE * planes->deepest / max(vec_length(move), 1e-12)));
}

static double corner_angle(const Mesh *mesh, int corner) {
    Vec3 p = corner_point(mesh, corner);
    Vec3 u = vec_sub(corner_point(mesh, next_corner(corner)), p);
    Vec3 v = vec_sub(corner_point(mesh, next_corner(next_corner(corner))), p);
    return vec_distance(vec_unit(u), vec_unit(v)); // the chord, which is near enough to the angle
}

// Where the surface bends more tightly than it moves, triangles turn over. Their corners then move more alike.
static bool unfold(const Mesh *mesh, const Shift *shifts, Vec3 *moves) {
    bool folded = false;
    for (int t = 0; t < mesh->triangle_count; t++) {
        const int *v = mesh->corners + 3 * t;
        Vec3 facing = {shifts[t].normal.x, shifts[t].normal.y, 0}, mean = {0, 0, 0}, p[3];
        if (vec_dot(facing, facing) < square(LOW_SLOPE)) continue;
        for (int k = 0; k < 3; k++) {
            p[k] = vec_add(mesh->vertices[v[k]], moves[v[k]]);
            mean = vec_add(mean, vec_scale(moves[v[k]], 1.0 / 3));
        }
        Vec3 after = vec_cross(vec_sub(p[1], p[0]), vec_sub(p[2], p[0]));
        if (vec_dot(after, facing) >= CRUSHED * vec_dot(triangle_normal(mesh, t), facing)) continue;
        folded = true;
        for (int k = 0; k < 3; k++) moves[v[k]] = vec_mix(moves[v[k]], mean, 0.5);
    }
    return folded;
}

void shift_surface(const Task *task, Mesh *mesh, const Shift *shifts) {
    Arena *scratch = arena_child(task->arena);
    Planes *planes = NEW(scratch, Planes, mesh->vertex_count);
    for (int corner = 0; corner < 3 * mesh->triangle_count; corner++) {
        const Shift *shift = &shifts[corner / 3];
        if (shift->normal.x != 0 || shift->normal.y != 0)
            add_plane(&planes[mesh->corners[corner]], shift->normal, shift->depth[corner % 3],
                      corner_angle(mesh, corner));
    }
    Vec3 *moves = NEW(scratch, Vec3, mesh->vertex_count);
    for (int v = 0; v < mesh->vertex_count; v++) moves[v] = best_move(&planes[v]);
    for (int i = 0; i < MAX_UNFOLDINGS && unfold(mesh, shifts, moves); i++) task_poll(task);
    for (int v = 0; v < mesh->vertex_count; v++) mesh->vertices[v] = vec_add(mesh->vertices[v], moves[v]);
    arena_free(scratch);
}

Shift shift_inside(const Mesh *mesh, int triangle, double inset) {
    if (triangle_centre(mesh, triangle).z < ON_BED_MM) return (Shift){0};
    Vec3 normal = vec_unit(triangle_normal(mesh, triangle));
    inset *= hypot(normal.x, normal.y); // a bead reaches sideways, so a level face needs no room
    return (Shift){normal, {inset, inset, inset}};
}

Mesh surface_inside(const Task *task, const Mesh *solid, double inset) {
    Mesh mesh = *solid;
    if (inset <= 0) return mesh;
    Arena *scratch = arena_child(task->arena);
    Shift *shifts = NEW(scratch, Shift, mesh.triangle_count);
    for (int t = 0; t < mesh.triangle_count; t++) shifts[t] = shift_inside(&mesh, t, inset);
    mesh.vertices = COPY(task->arena, Vec3, mesh.vertices, mesh.vertex_count);
    shift_surface(task, &mesh, shifts);
    arena_free(scratch);
    return mesh;
}
