// Fills a flat region, such as a layer of a base or of a support, with one closed line for each connected piece.
#pragma once

#include "layers/element.h"

typedef struct {
    double spacing;   // mm between beads, and their width
    double inset;     // mm of extra room beside the outlines, for a wall that is thicker than one bead
    double tolerance; // mm that the line may stray so as to need fewer points
    oc_role role;     // of all but the outlines, which keep their own
    int variant;      // odd variants are staggered, and each has its seam in another place
} FlatFill;

// Returns how many mm the rings are moved outward. The groove between two rounded beads is as wide as they are thick,
// so a bead moved by that much covers all of it. A quarter of the spacing is the most, so that the first ring does not
// ride up on the wall.
static inline double flat_stagger(int variant, double spacing, double thickness) {
    return variant % 2 ? min(thickness, spacing / 4) : 0;
}

// `outlines` are measured contours that do not cross, running either way. They are the centre lines of the outermost
// beads; one that lies within an odd number of others is a hole. Each outer outline is replaced, in place, by a rigid
// measured contour that runs through it, its holes and the rings between. Heights and thicknesses are taken from the
// outlines. Returns, for each outline, the one whose line now prints it: itself, or its outer outline if it is a hole.
int *fill_flat(const Task *task, Element *outlines, int count, FlatFill fill);
