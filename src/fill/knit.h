// Knits rings into the beads that border them, so that all are printed in one line that never crosses itself.
#pragma once

#include "base/grid.h"
#include "fill/rings.h"

typedef struct {
    BeadPoint bead;
    int yarn;
    int link[2]; // at first the stitches before and after it on its yarn; -1 at an end
    bool cut;    // it is no longer printed
    bool hidden; // it lies on another sheet, over or under this one
} Stitch;

// A ring, or an element on the border.
typedef struct {
    int first, count; // its stitches
    bool closed;
    bool loose;  // it waits to be knitted into another
    int entry;   // the stitch from which to look for loose neighbours
    int heading; // the link, 0 or 1, along which to look

} Yarn;

typedef struct {
    Arena *arena;
    double spacing; // mm between rings
    double reach;   // mm: the longest bridge
    double rise;    // mm: the most that a bridge may climb
    oc_role role;   // of the bridges
    LIST(Stitch) stitches;
    LIST(Yarn) yarns;
    int border_count;
    Grid grid;
} Knit;

// The borders become the first yarns, in their order, and are not loose. `inset` is the extra room, in mm, between them
// and the first ring.
Knit knit_new(Arena *arena, const Element *borders, int count, const Rings *rings, BeadPoint bead, double inset);

int knit_loose_count(const Knit *knit);

// Returns the stitch of a yarn that is nearest to p, seen from above.
int knit_nearest(const Knit *knit, int yarn, Vec3 p);

// Knits into `root` all the loose yarns that can be reached from it, as a connected Fermat spiral: the line goes in and
// comes out beside where it left, as near to the stitch `entry` as it can. Returns how many it took.
int knit_fermat(Knit *knit, int root, int entry);

// Cuts the contour `root` open at the stitch `start`, so that the line runs once around it along link `heading`, and
// then on from ring to ring as a plain spiral. Rings off that way become detours. Returns the last stitch.
// A segment runs on from its end; give its first stitch and heading 1.
int knit_spiral(Knit *knit, int root, int start, int heading);

// Returns the line that begins at a stitch and leaves it by link `heading`, simplified but not measured.
Element knit_line(Arena *arena, const Knit *knit, int start, int heading, double tolerance);

// Returns the line through a yarn, which still runs the same way.
Element knit_whole_line(Arena *arena, const Knit *knit, int yarn, double tolerance);
