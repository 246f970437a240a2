// A wall's line with its corrugation smoothed out, and what the corrugation does for its stiffness.
#pragma once

#include "collapse/cross_section.h"

// A wall for each mm of its midline, measured level. A plain one of width h has h, h, h³/12, 12/h³ and 0.
typedef struct {
    double width;       // mm
    double area;        // mm
    double inertia;     // mm³: the second moment that keeps it upright
    double flexibility; // 1/mm³: the inverse of the second moment against bending along the layer
    double wave;        // mm²: the mean square of its distance from the midline
} WallProfile;

static inline void profile_add(WallProfile *sum, const WallProfile *more, double weight) {
    sum->width += weight * more->width, sum->area += weight * more->area, sum->inertia += weight * more->inertia;
    sum->flexibility += weight * more->flexibility, sum->wave += weight * more->wave;
}

typedef struct {
    WallPoint point;
    double arc;        // mm from the first
    double curvature;  // 1/mm, never negative
    WallProfile total; // the integral from the first
} MidlinePoint;

typedef struct {
    MidlinePoint *points; // a loop ends with its first again
    int count;
} Midline;

Midline find_midline(Arena *arena, const WallLine *wall);
