// How deep one part of the print head sweeps into one straight bead.
#pragma once

#include "geometry/vec.h"

// The underside of a part, as a height above the tip. A bead whose centre line is d from the axis, and whose edge is
// e from it, may stand as high as base + max(slope d, cone_slope (e - cone_radius)) while e is under `radius`, and
// is clear of the part from there on.
typedef struct {
    double base, slope;
    double cone_radius, cone_slope;
    double radius;
    Vec3 measure; // distance counts along X and along Y by these weights: both 1, or one 0 for a beam
} HeadPart;

typedef struct {
    Vec3 from, to;
} Stroke;

// Returns the greatest height by which the bead's top stands above the part's underside while the tip makes its
// stroke: negative when it stays below, and minus infinity when it never comes under the part.
double sweep_depth(const HeadPart *part, Stroke tip, Stroke bead, double half_width);
