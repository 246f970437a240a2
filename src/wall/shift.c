// Each vertex goes where it best meets the shifted planes of its triangles, which mitres the corners.
#include "wall/shift.h"

#include "wall/solids.h"

enum { CORRECTIONS = 3, MOST_UNFOLDINGS = 60 };

// What moving costs, against missing a plane by as much.
static const double SIDEWAYS_COST = 0.02, UPWARD_COST = 0.6;
static const double LONGEST_MITRE = 2; // times the depth
static const double LOW_SLOPE = 0.6;   // sine: below it, moving sideways does little for the depth
static const double CRUSHED = 0.05;    // of its area: a triangle that keeps less is folding over

// The normal equations of one vertex.
typedef struct {
    Vec3 rows[3], target;
    double weight, deepest;
} Planes;

static void add_plane(Planes *planes, Vec3 normal, double depth, double weight) {
    Vec3 weighted = vec_scale(normal, weight);
    planes->rows[0] = vec_add(planes->rows[0], vec_scale(weighted, normal.x));
    planes->rows[1] = vec_add(planes->rows[1], vec_scale(weighted, normal.y));
    planes->rows[2] = vec_add(planes->rows[2], vec_scale(weighted, normal.z));
    planes->target = vec_sub(planes->target, vec_scale(weighted, depth));
    planes->weight += weight;
    planes->deepest = most(planes->deepest, fabs(depth));
}

// The costs choose the direction. Solving again for what is left takes away their drag on the distance.
static Vec3 best_move(const Planes *planes, bool keeps_height) {
    if (planes->weight <= 0 || planes->deepest <= 0) return (Vec3){0, 0, 0};
    Vec3 a = planes->rows[0], b = planes->rows[1], c = planes->rows[2], move = {0, 0, 0};
    a.x += SIDEWAYS_COST * planes->weight;
    b.y += SIDEWAYS_COST * planes->weight;
    c.z += UPWARD_COST * planes->weight;
    if (keeps_height) a.z = b.z = c.x = c.y = 0;
    Vec3 bc = vec_cross(b, c), ca = vec_cross(c, a), ab = vec_cross(a, b);
    for (int i = 0; i < CORRECTIONS; i++) {
        Vec3 met = {vec_dot(planes->rows[0], move), vec_dot(planes->rows[1], move), vec_dot(planes->rows[2], move)};
        Vec3 left = vec_scale(vec_sub(planes->target, met), 1 / vec_dot(a, bc));
        move = vec_add(move, (Vec3){vec_dot(bc, left), vec_dot(ca, left), keeps_height ? 0 : vec_dot(ab, left)});
    }
    return vec_scale(move, least(1, LONGEST_MITRE * planes->deepest / most(vec_length(move), 1e-12)));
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
        Vec3 before = triangle_normal(mesh, t), mean = {0, 0, 0}, p[3];
        for (int k = 0; k < 3; k++) {
            p[k] = vec_add(mesh->vertices[v[k]], moves[v[k]]);
            mean = vec_add(mean, vec_scale(moves[v[k]], 1.0 / 3));
        }
        Vec3 after = vec_cross(vec_sub(p[1], p[0]), vec_sub(p[2], p[0]));
        if (vec_dot(after, shifts[t].normal) >= CRUSHED * vec_dot(before, shifts[t].normal)) continue;
        folded = true;
        for (int k = 0; k < 3; k++) {
            bool keeps_height = moves[v[k]].z == 0;
            moves[v[k]] = vec_mix(moves[v[k]], mean, 0.5);
            if (keeps_height) moves[v[k]].z = 0;
        }
    }
    return folded;
}

static bool is_at_an_end(Box box, Vec3 p) { return p.z < ON_BED_MM || p.z > box.hi.z - ON_BED_MM; }

void shift_surface(const Task *task, Mesh *mesh, const Shift *shifts) {
    Arena *scratch = arena_child(task->arena);
    Box box = mesh_box(mesh);
    Planes *planes = NEW(scratch, Planes, mesh->vertex_count);
    for (int corner = 0; corner < 3 * mesh->triangle_count; corner++) {
        const Shift *shift = &shifts[corner / 3];
        double depth = shift->depth[corner % 3];
        if (is_at_an_end(box, corner_point(mesh, corner)))
            depth *= least(1, (1 - square(shift->normal.z)) / square(LOW_SLOPE));
        if (vec_length(shift->normal) > 0)
            add_plane(&planes[mesh->corners[corner]], shift->normal, depth, corner_angle(mesh, corner));
    }
    Vec3 *moves = NEW(scratch, Vec3, mesh->vertex_count);
    for (int v = 0; v < mesh->vertex_count; v++) moves[v] = best_move(&planes[v], is_at_an_end(box, mesh->vertices[v]));
    for (int i = 0; i < MOST_UNFOLDINGS && unfold(mesh, shifts, moves); i++) task_poll(task);
    for (int v = 0; v < mesh->vertex_count; v++) {
        mesh->vertices[v] = vec_add(mesh->vertices[v], moves[v]);
        mesh->vertices[v].z = clamp(mesh->vertices[v].z, box.lo.z, box.hi.z);
    }
    arena_free(scratch);
}
