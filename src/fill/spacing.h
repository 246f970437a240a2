// Evens out beads that lie side by side on one sheet of the surface, and finds how much room each has.
#pragma once

#include "base/arena.h"
#include "base/vec.h"

typedef enum {
    SPOT_STEEP, // on a wall that keeps its place and its width
    SPOT_LAYER, // on a layer across a low slope, which may overlap the layers beside it
    SPOT_FILL,
} SpotKind;

// A point on a bead's centre line. Those of one line follow each other, half a bead apart at most.
typedef struct {
    Vec3 at;
    Vec3 home;       // where it was at first
    double arc;      // mm along all the lines, with a jump between them
    float thickness; // mm
    float room;      // mm of width that it should have; set by even_out
    SpotKind kind;
    bool pinned;
    bool is_shared; // the bead here is one pass of two, or a thin ramp
    bool continues; // a bead runs from the spot before to this one
} Spot;

typedef struct {
    LIST(Spot) spots;
    double width;      // mm: of a bead
    double wall_inset; // mm by which a steep wall reaches further than one bead
    double stagger;    // mm of unevenness beside a steep wall that is meant, and must be kept
} Sheet;

// Moves the spots that are not pinned, sideways only, if `relax`. Then sets the room of all but steep ones.
void even_out(Arena *scratch, Sheet *sheet, bool relax);
