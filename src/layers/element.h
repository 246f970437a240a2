// An element: one connected piece of one layer, either a closed contour or an open segment.
#pragma once

#include "base/task.h"
#include "geometry/box_tree.h"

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
    bool closed;   // a sliced contour runs anticlockwise, seen from above
    bool rigid;    // printed as it is, never blended into a spiral
    bool one_way;  // a segment that is printed from its first point to its last, and entered only at the first
    bool as_drawn; // it fills a region of a solid, so nothing more is laid beside it
    bool is_hole;  // a contour that was sliced from a solid, whose material lies outside it
    int part;      // of the shell; known only until the beads are finished

    // Set by element_measure.
    double *arc; // for each point, mm from the first, seen from above
    double length, half_width;
    Box *boxes; // of its BoxTree; boxes[1] holds them all
    int leaves;
} Element;

enum { POINTS_PER_LEAF = 4 };

// Stretch i runs from point i to point i + 1.
typedef Slots Stretches;

// The bounding tree of its stretches.
static inline BoxTree element_tree(const Element *element) {
    return (BoxTree){element->boxes, NULL, element->count - 1, POINTS_PER_LEAF, element->leaves};
}

static inline Stretches leaf_stretches(const Element *element, int node) {
    const BoxTree tree = element_tree(element);
    return leaf_slots(&tree, node);
}

// When two trees are searched together, tells whether the first node is the one to open: the larger, unless a leaf.
static inline bool should_open_first(const Element *a, int node_a, const Element *b, int node_b) {
    if (node_a >= a->leaves || node_b >= b->leaves) return node_a < a->leaves;
    Vec3 size_a = box_size(a->boxes[node_a]), size_b = box_size(b->boxes[node_b]);
    return size_a.x + size_a.y >= size_b.x + size_b.y;
}

// Sets the derived fields. Call it after any change to the points.
void element_measure(Arena *arena, Element *element);

static inline BeadPoint bead_mix(BeadPoint a, BeadPoint b, double u) {
    return (BeadPoint){vec_mix(a.tip, b.tip, u), (float)mix(a.thickness, b.thickness, u),
                       (float)mix(a.width, b.width, u), (float)mix(a.lean, b.lean, u), a.role};
}

// Returns the stretch on which `arc` lies.
int element_stretch_at(const Element *element, double arc);
// `arc` wraps around a contour, and stops at a segment's ends.
BeadPoint element_at(const Element *element, double arc);
// The same for a walk on which `arc` rises from 0. `stretch` starts at 0, and keeps the place.
BeadPoint element_ahead(const Element *element, double arc, int *stretch);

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

// Finds where two stretches come closest, seen from above, and returns the square of that distance.
double stretches_approach(Vec3 a0, Vec3 a1, Vec3 b0, Vec3 b1, double *along_a, double *along_b);

// Where two elements come closest, seen from above.
typedef struct {
    double arc_a, arc_b, distance;
} Approach;

// The distance is infinite when they come no nearer than `reach`. The search stops early at `enough` or less.
Approach elements_approach(const Element *a, const Element *b, double reach, double enough);

// Drops points, in place, that lie within `tolerance` mm of the line between their neighbours and follow its
// thickness, width and lean. Keeps both ends, and returns the new count.
int simplify_beads(Arena *scratch, BeadPoint *points, int count, double tolerance);
