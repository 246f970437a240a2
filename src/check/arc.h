// The circle or helix of a G2 or G3 move.
#pragma once

#include "geometry/vec.h"

typedef struct {
    Vec3 from, to, centre;
    double radius, start, sweep; // angles in radians; the sweep is negative when clockwise
} Arc;

// An arc that ends where it starts is a whole circle.
Arc arc_about(Vec3 from, Vec3 to, Vec3 centre, bool clockwise, double extra_turns);
// Returns the centre for the R form. A negative radius chooses the longer way round.
Vec3 arc_centre(Vec3 from, Vec3 to, double radius, bool clockwise);

// Returns how many equal chords stay within `tolerance` mm of the arc.
double arc_chords(const Arc *arc, double tolerance);
// `share` runs from 0 to 1.
Vec3 arc_point(const Arc *arc, double share);
