// The flat shell triangle. Each node has six unknowns: its shift along X, Y and Z, and its turn about them.
// Lengths are in mm and stresses in kPa.
#pragma once

#include "collapse/row.h"

enum { NODE_UNKNOWNS = 6, FACET_UNKNOWNS = 3 * NODE_UNKNOWNS };

typedef struct {
    double at[FACET_UNKNOWNS][FACET_UNKNOWNS];
} FacetMatrix;

// In its own axes, x runs along the layers and y up the wall.
typedef struct {
    Vec3 axes[3];
    double x[3], y[3], area;
    WallProfile profile; // square to the wall
    double modulus;
} ShellTriangle;

// For each mm of wall: along x, along y, and shear or twist.
typedef struct {
    double force[3], moment[3];
} Resultants;

// The first two nodes are level. However far it leans, a wall is no thinner than `layer_height`.
ShellTriangle triangle_new(const ShellNode *const nodes[3], double modulus, double layer_height);

FacetMatrix triangle_stiffness(const ShellTriangle *triangle);
// At its middle.
Resultants triangle_resultants(const ShellTriangle *triangle, const double unknowns[FACET_UNKNOWNS]);
// The stiffness that forces in its plane add, or take away where they press.
FacetMatrix triangle_geometric_stiffness(const ShellTriangle *triangle, const double force[3]);
// Returns the least strength at which the wall does not yield through its whole thickness.
double triangle_stress(const ShellTriangle *triangle, const Resultants *resultants);
