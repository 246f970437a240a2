// An element: one connected piece of one layer, either a closed contour or an open segment.
#pragma once

#include "base/task.h"
#include "base/vec.h"

typedef struct {
    Vec3 tip;        // the nozzle's place: half a thickness above the surface
    float thickness; // mm
    float width;     // mm
    float lean;      // sine of the surface's angle from upright: 0 on a plumb wall, 1 on a level face
    oc_role role;    // of the stretch that starts here
} BeadPoint;

typedef LIST(BeadPoint) BeadPoints;

typedef struct {
    BeadPoint *points; // two or more; a contour ends with a copy of its first
    int count;
    int layer;
    bool closed;  // a sliced contour runs anticlockwise, seen from above
    bool rigid;   // printed as it is, never blended into a spiral
    bool one_way; // a segment that is printed from its first point to its last, and entered only at the first

    // Set by element_measure.
    double *arc; // for each point, mm from the first, seen from above
    double length, half_width;
    Box *boxes; // a binary tree over runs of points; boxes[1] holds them all
    int leaves;
} Element;

enum { POINTS_PER_LEAF = 4 };

// Sets the derived fields. Call it after any change to the points.
void element_measure(Arena *arena, Element *element);

static inline BeadPoint bead_mix(BeadPoint a, BeadPoint b, double u) {
    return (BeadPoint){vec_mix(a.tip, b.tip, u), (float)mix(a.thickness, b.thickness, u),
                       (float)mix(a.width, b.width, u), (float)mix(a.lean, b.lean, u), a.role};
}

// Returns the stretch (from point i to point i + 1) on which `arc` lies.
int element_stretch_at(const Element *element, double arc);
// `arc` wraps around a contour, and stops at a segment's ends.
BeadPoint element_at(const Element *element, double arc);

// A place on an element.
typedef struct {
    double arc;      // mm along it
    double distance; // mm from what was asked about, seen from above
    int stretch;
    double along; // within the stretch, 0 to 1
} Nearest;

// `hint` is a stretch that may be near, or 0. It speeds the search up.
Nearest element_nearest(const Element *element, Vec3 p, int hint);

static inline BeadPoint element_point(const Element *element, Nearest place) {
    return bead_mix(element->points[place.stretch], element->points[place.stretch + 1], place.along);
}

// Where two elements come closest, seen from above.
typedef struct {
    double arc_a, arc_b, distance;
} Approach;

// The distance is infinite when they come no nearer than `reach`. The search stops early at `enough` or less.
Approach elements_approach(const Element *a, const Element *b, double reach, double enough);

// Drops points, in place, that lie within `tolerance` mm of the line between their neighbours and follow its
// thickness, width and lean. Keeps both ends, and returns the new count.
int simplify_beads(Arena *scratch, BeadPoint *points, int count, double tolerance);
