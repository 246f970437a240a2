// Builds meshes from formulas, for examples, tests and benchmarks. Each result is repaired and connected.
#pragma once

#include "mesh/mesh.h"

// Gives the point at (u, v), each from 0 to 1.
typedef Vec3 (*SheetPoint)(double u, double v, const void *data);
// Is negative inside a solid, and positive outside.
typedef double (*SolidDistance)(Vec3 p, const void *data);

// Samples a grid of quads. Edges that meet, as a tube's do, are welded.
Mesh shape_sheet(const Task *task, SheetPoint point, const void *data, int columns, int rows);

// Spins a profile of (radius, height) pairs about Z. A radius of 0 closes that end.
Mesh shape_lathe(const Task *task, const double (*profile)[2], int count, int sides);

// Returns the solid's surface, cut open where it leaves the box.
Mesh shape_solid(const Task *task, SolidDistance distance, const void *data, Box box, double cell_mm);

Mesh shape_moved(const Task *task, const Mesh *mesh, Vec3 shift);
Mesh shape_union(const Task *task, const Mesh *a, const Mesh *b);
