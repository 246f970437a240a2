// Sums over a plan's moves, and the plainest shapes.
#include "support/prints.h"

#include "shapes.h"
#include "support/harness.h"

#include <string.h>

Span radii_of(const Beads *beads, oc_role role, Vec3 centre) {
    Span span = {INFINITY, 0};
    for (int i = 0; i < beads->count; i++) {
        double radius = flat_distance(beads->at[i].to, centre);
        if (beads->at[i].role == role) span = (Span){min(span.lo, radius), max(span.hi, radius)};
    }
    return span;
}

double printed_volume(const Task *task, const Plan *plan) {
    Beads beads = beads_between(task, plan, 0, INFINITY);
    return beads_volume(&beads);
}

int count_runs(const Plan *plan) {
    const Moves *moves = &plan->toolpath.moves;
    int runs = 0;
    for (int i = 1; i < moves->count; i++)
        runs += moves->at[i].role != OC_ROLE_TRAVEL && moves->at[i - 1].role == OC_ROLE_TRAVEL;
    return runs;
}

const char *warning_text(const Plan *plan, const char *code) {
    for (int i = 0; i < plan->notices.count; i++)
        if (strcmp(plan->notices.at[i].code, code) == 0) return plan->notices.at[i].message;
    fail_msg("there is no warning %s", code);
    return "";
}

static Vec3 ball_point(double u, double v, const void *radius) {
    Vec3 direction = {sin(PI * v) * cos(2 * PI * u), sin(PI * v) * sin(2 * PI * u), cos(PI * v)};
    return vec_scale(direction, *(const double *)radius);
}

Mesh hollow_ball(const Task *task, double radius) { return shape_sheet(task, ball_point, &radius, 48, 24); }

Mesh plain_tube(const Task *task, double foot_radius, double top_radius, double height) {
    return shape_lathe(task, (const double[][2]){{foot_radius, 0}, {top_radius, height}}, 2, 96);
}

Mesh row_of_tubes(const Task *task, int count, double radius, double pitch, double height) {
    Mesh tube = plain_tube(task, radius, radius, height), row = tube;
    for (int i = 1; i < count; i++) {
        Mesh next = shape_moved(task, &tube, (Vec3){i * pitch, 0, 0});
        row = shape_union(task, &row, &next);
    }
    return row;
}
