// Moves each vertex of the placed model against the way that the wall there will settle, and plans it again. Within
// the linear range the moved shape settles nearly as the drawn one does, so one step is enough; what is left is
// reported.
#include "cure/allow_sag.h"

#include "collapse/sag.h"
#include "cure/replan.h"
#include "geometry/subdivide.h"

// Near its buckling load a wall bends 1 / (1 - 1 / margin) times as far as the linear model says: twice, at this one.
static const double MIN_BUCKLING_MARGIN = 2;
static const double LONGEST_EDGE = 2; // bead widths: finer than the mesh that gives the settling
static const double MAX_EDGES_ACROSS = 100;

// Halving an edge makes none longer than √3/2 of the longest, so each round ends.
static Mesh refined(Arena *arena, const Mesh *mesh, double longest) {
    Subdivision fine = subdivision_new(arena, mesh);
    for (double limit = vec_length(box_size(mesh_box(mesh))); limit > longest;) {
        limit *= 0.87;
        for (int edge = 0; edge < 3 * fine.mesh.triangle_count; edge++)
            if (edge_length(&fine.mesh, edge) > limit)
                subdivide_edge(
                    &fine, edge,
                    vec_mix(corner_point(&fine.mesh, edge), corner_point(&fine.mesh, next_corner(edge)), 0.5));
    }
    return fine.mesh;
}

static oc_status refuse(const Task *task, const Plan *plan, Vec3 at, const char *reason) {
    task_set_error(task,
                   "Sag cannot be allowed for: %s. Strengthen the print, as with cure=auto and cure_margin=%g, or "
                   "turn allow_sag off.",
                   reason, max(MIN_BUCKLING_MARGIN, 1.5 * plan->settings.cure_margin));
    task_place(task, at.x, at.y, at.z);
    task_remedy(task, "Strengthen it first", "cure=auto cure_margin=%g",
                min(10, max(MIN_BUCKLING_MARGIN, 1.5 * plan->settings.cure_margin)));
    task_remedy(task, "Print the shape as drawn", "allow_sag=false");
    return OC_ERROR_UNPRINTABLE;
}

static oc_status check_linear(const Task *task, const Plan *plan, Settling *settling) {
    const Collapse *collapse = &plan->collapse;
    if (collapse->verdict == COLLAPSE_UNKNOWN) return refuse(task, plan, collapse->at, collapse->failure);
    if (collapse->verdict == COLLAPSE_FALLS) return refuse(task, plan, collapse->at, "the print is expected to fall");
    if (collapse->least[FALL_BUCKLING] < MIN_BUCKLING_MARGIN)
        return refuse(task, plan, collapse->at,
                      "the print carries over half its buckling load, which is past the model's linear range");
    *settling = predict_settling(task, &plan->toolpath, &plan->settings);
    if (settling->failure) return refuse(task, plan, collapse->at, settling->failure);
    for (int i = 0; i < settling->structure.nodes.count; i++) {
        const ShellNode *node = &settling->structure.nodes.at[i];
        if (!node->held && hypot(settling->shifts[i].x, settling->shifts[i].y) > node->profile.width)
            return refuse(task, plan, node->at,
                          "the wall moves sideways by more than its width, which is past the model's linear range");
    }
    return OC_OK;
}

oc_status allow_for_sag(const Task *task, Plan *plan) {
    Settling drawn, moved;
    task_stage(task, "settling", 0);
    TRY(check_linear(task, plan, &drawn));
    double longest = max(LONGEST_EDGE * plan->settings.bead_width, vec_length(plan->placement.size) / MAX_EDGES_ACROSS);
    Mesh mesh = refined(task->arena, &plan->placement.mesh, longest);
    mesh.vertices = COPY(task->arena, Vec3, mesh.vertices, mesh.vertex_count);
    SagAllowance sag = {.allowed = true};
    for (int v = 0; v < mesh.vertex_count; v++) {
        Vec3 shift = settling_at(&drawn, mesh.vertices[v]);
        // The rim has nothing on it to sink under, and the foot stays on the bed; so the print keeps its height.
        double z = mesh.vertices[v].z, room = min(z, plan->placement.size.z - z);
        shift.z = clamp(shift.z, -room / 2, room / 2);
        mesh.vertices[v] = vec_sub(mesh.vertices[v], shift);
        sag.moved_mm = max(sag.moved_mm, vec_length(shift));
    }
    plan->placement.mesh = mesh;
    TRY(plan_again(task, STAGE_SHELL, plan));
    task_stage(task, "settling", 0);
    plan->collapse = predict_collapse(task, &plan->toolpath, &plan->settings);
    TRY(check_linear(task, plan, &moved));
    for (int i = 0; i < drawn.structure.nodes.count; i++) {
        Vec3 printed = vec_sub(drawn.structure.nodes.at[i].at, drawn.shifts[i]);
        if (!drawn.structure.nodes.at[i].held)
            sag.left_mm = max(sag.left_mm, vec_distance(settling_at(&moved, printed), drawn.shifts[i]));
    }
    plan->sag = sag;
    return OC_OK;
}
