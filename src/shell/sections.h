// Level sections of a solid.
#pragma once

#include "geometry/isolines.h"
#include "geometry/polygon.h"

// Returns from 1, for a closed isoline that has the material on its left at every crossing, to -1.
double isoline_winding(const Levels *levels, const Isoline *line);

typedef struct {
    double z;
    Polygons lines;  // the closed ones, each with the material on its left; those of different parts may cross
    double disputed; // mm of them, along which the faces disagree on where the material is
} CrossSection;

// Returns `count` sections, from `first` up in steps of `step` mm, to within `tolerance` mm.
CrossSection *cross_sections(const Task *task, const Mesh *solid, double first, double step, int count,
                             double tolerance);

// Returns the material at one height, with overlaps joined.
Polygons material_at(const Task *task, const Mesh *solid, double z, double tolerance);

// Returns the convex hull, or nothing for fewer than three points.
Polygons convex_outline(Arena *arena, const Polygons *polygons);

double outline_length(const Polygons *polygons);
