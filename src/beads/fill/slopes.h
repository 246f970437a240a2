// Finds the parts of the surface that are nearly level, and on which neighbouring layers leave gaps.
#pragma once

#include "geometry/grid.h"
#include "layers/field.h"

// One connected part that is flatter than the steepest fill, and has gaps somewhere.
typedef struct {
    const LayerField *field;
    IntList triangles;
    Grid grid; // of places in `triangles`
    Box box;
    double lid_height; // mm: a triangle wholly above this is part of a lid
} Slope;

typedef struct {
    LIST(Slope) list;
    int *slope_of; // for each triangle, its slope, or a negative number; NULL when there is no slope
} Slopes;

// A level face on the bed is no slope, and one at the very top is so only with `close_lid`.
Slopes find_slopes(Arena *arena, const LayerField *field, const Settings *settings);

// Returns the tangent of the steepest slope that a fill may lie on.
double steepest_fill(const Settings *settings);

// Returns whether neighbouring layers lie further apart on this triangle than beads of this width can cover.
bool has_gaps(const LayerField *field, int triangle, double width);

// The surface under or over a point.
typedef struct {
    double z;     // mm
    double grade; // tangent of its slope
    bool is_lid;
    bool found;
} Ground;

// Looks up to `reach` mm beyond the slope's edge. Where the slope winds over itself, takes the height nearest to p's.
Ground ground_at(const Slope *slope, Vec3 p, double reach);
