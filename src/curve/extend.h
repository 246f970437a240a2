// Extends the rims' levels to all of space, smoothly and within the limits.
#pragma once

#include "curve/decide.h"

typedef struct {
    Limits limits;
    Envelope guide, full;
    double spread;   // the guide's
    double softness; // mm of level over which a bend fades into flat layers
    bool clamped;    // whether the guide alone misses an anchor
} Extension;

// Speeds up a series of questions about nearby points. It starts as {0}.
typedef struct {
    EnvelopeHint guide[2], full[2];
} Hints;

// `fade` runs from 1, the smoothest, to 0, which keeps the most layers flat.
Extension extend_levels(Arena *arena, const Outline *outline, const Limits *limits, const RimLevels *levels,
                        double fade);

double level_at(const Extension *extension, Vec3 p, Hints *hints);
// The same, far quicker, for a point within a layer of the last one asked about.
double level_beside(const Extension *extension, Vec3 p, Hints *hints);

// Says whether layers may be bent anywhere within `radius` of p.
bool may_bend_near(const Extension *extension, Vec3 p, double radius, Hints *hints);
