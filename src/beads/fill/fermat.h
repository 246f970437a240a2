// Joins rings to the beads that border them, so that all are printed in one line that never crosses itself.
#pragma once

#include "beads/fill/rings.h"
#include "geometry/grid.h"

typedef struct {
    BeadPoint bead;
    int loop;
    int link[2]; // at first the vertices before and after it on its loop; -1 at an end
    bool cut;    // it is no longer printed
    bool hidden; // it lies on another sheet, over or under this one
} FermatVertex;

// A ring, or an element on the border.
typedef struct {
    int first, count; // its vertices
    bool closed;
    bool loose;  // it is not joined to another yet
    int entry;   // the vertex from which to look for loose neighbours
    int heading; // the link, 0 or 1, along which to look
} FermatLoop;

typedef struct {
    Arena *arena;
    double spacing; // mm between rings
    double reach;   // mm: the longest bridge
    double rise;    // mm: the most that a bridge may climb
    oc_role role;   // of the bridges
    LIST(FermatVertex) vertices;
    LIST(FermatLoop) loops;
    int border_count;
    Grid grid;
} Fermat;

// The borders become the first loops, in their order, and are not loose. `inset` is the extra room, in mm, between them
// and the first ring.
Fermat fermat_new(Arena *arena, const Element *borders, int count, const Rings *rings, BeadPoint bead, double inset);

int fermat_loose_count(const Fermat *fermat);

// Returns the vertex of a loop that is nearest to p, seen from above.
int fermat_nearest(const Fermat *fermat, int loop, Vec3 p);

// Joins to `root` all the loose loops that can be reached from it, as a connected Fermat spiral: the line goes in
// and comes out beside where it left, as near to the vertex `entry` as it can. Returns how many it took.
int fermat_connect(Fermat *fermat, int root, int entry);

// Cuts the contour `root` open at the vertex `start`, so that the line runs once around it along link `heading`, and
// then on from ring to ring as a plain spiral. Rings off that way become detours. Returns the last vertex.
// A segment runs on from its end; give its first vertex and heading 1.
int fermat_plain_spiral(Fermat *fermat, int root, int start, int heading);

// Returns the line that begins at a vertex and leaves it by link `heading`, simplified but not measured.
Element fermat_line(Arena *arena, const Fermat *fermat, int start, int heading, double tolerance);

// Returns the line through a loop, which still runs the same way.
Element fermat_whole_line(Arena *arena, const Fermat *fermat, int loop, double tolerance);
