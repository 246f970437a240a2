// One closed tour along a region's edge and along straight ribs across it.
#pragma once

#include "layers/element.h"

// A closed line. It does not repeat its first point.
typedef LIST(Vec3) EdgeLoop;
typedef LIST(EdgeLoop) EdgeLoops;

// A line across the bed, at 45 degrees.
typedef struct {
    double across; // mm: rib_across of its points
    double width;  // mm
} Rib;

typedef LIST(Rib) Ribs;
typedef LIST(BeadPoints) Tours;

static inline double rib_across(Vec3 p) { return (p.x + p.y) * sqrt(0.5); }

// Returns a tour for each connected part of the region within the loops. Each ends with a copy of its first point.
// The ribs are in order. `bead` gives every field of the points but their place and a rib's width. Where a tour runs
// along the edge twice, it lays half a bead each time. A hole that no rib meets gets no bead.
Tours tour_region(Arena *arena, const EdgeLoops *loops, const Ribs *ribs, BeadPoint bead);
