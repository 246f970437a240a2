// The rings of a fill: closed lines at even distances from a region's border.
#pragma once

#include "geometry/distance_field.h"
#include "layers/element.h"

// Beads whose centre lines are more than this many widths apart get another pair between them. Up to it, they widen.
static const double WIDEST_GAP = 1.3;
// The surface counts as bare beyond this many widths from a centre line.
static const double BARE_DEPTH = 0.58;

// A segment of a fill's border has an offset of 0 on a bead's centre line, and of half a bead on a bare rim. Its
// number is that of the bead, or this.
enum { RIM = -1 };

// Returns a field that covers the box with a margin, and is fine enough for rings that lie `spacing` mm apart.
DistanceField ring_distances_new(Arena *arena, Box box, double spacing);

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

// Traces the rings of a measured distance field for beads of this width. Each point is a copy of `bead`, moved
// sideways. All rings are moved `stagger` mm toward the border; in a band, toward the first of its two.
Rings trace_rings(const Task *task, const DistanceField *distances, BeadPoint bead, double stagger);
