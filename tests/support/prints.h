// Measures finished plans.
#pragma once

#include "support/beads.h"

// Returns the place on the bed of a point of the model.
static inline Vec3 on_bed(const Plan *plan, double x, double y) {
    Vec3 p = transform_point(&plan->placement.transform, (Vec3){x, y, 0});
    return (Vec3){p.x, p.y, 0};
}

typedef struct {
    double lo, hi;
} Span;

// Returns the least and the greatest distance from `centre` of the beads in this role, seen from above.
Span radii_of(const Beads *beads, oc_role role, Vec3 centre);

double printed_volume(const Task *task, const Plan *plan);

// Counts the runs of extrusion, those that are only skirt too.
int count_runs(const Plan *plan);

// Fails the test if the plan has no such warning.
const char *warning_text(const Plan *plan, const char *code);

// A closed sphere about the origin.
Mesh hollow_ball(const Task *task, double radius);

// An open tube at the origin.
Mesh plain_tube(const Task *task, double foot_radius, double top_radius, double height);

// Upright tubes along X, the first at the origin.
Mesh row_of_tubes(const Task *task, int count, double radius, double pitch, double height);
