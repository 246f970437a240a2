// The rings of a fill: closed lines at even distances from a region's border.
#pragma once

#include "beads/fill/lattice.h"

// Beads whose centre lines are more than this many widths apart get another pair between them. Up to it, they widen.
static const double WIDEST_GAP = 1.3;
// The surface counts as bare beyond this many widths from a centre line.
static const double BARE_DEPTH = 0.58;

// Its points lie about half a spacing apart, and the first is not repeated.
typedef struct {
    BeadPoint *points;
    int count;
} Ring;

typedef struct {
    LIST(Ring) list;
    double spacing; // mm, fitted to the region
} Rings;

// Like simplify_beads, but in time linear in the count, which that is not on a spiral.
int simplify_coil(Arena *scratch, BeadPoint *points, int count, double tolerance);

// Traces the rings of a measured lattice for beads of this width. Each point is a copy of `bead`, moved sideways.
// All rings are moved `stagger` mm toward the border; in a band, toward the first of its two.
Rings trace_rings(const Task *task, const Lattice *lattice, BeadPoint bead, double stagger);
