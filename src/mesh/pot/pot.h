// A pot that is described by a few numbers in a text file. docs/design.md gives the format.
#pragma once

#include "base/file.h"
#include "geometry/polygon.h"
#include "mesh/formats/soup.h"

// Raised only when a file of the new kind would be misread by an older release.
enum { POT_FORMAT = 1 };
enum { MAX_POT_HANDLES = 64, MAX_OUTLINE_POINTS = 2000 };

// A point that the profile passes through.
typedef struct {
    double radius, height; // mm
    bool is_corner;
} PotHandle;

typedef struct {
    LIST(PotHandle) handles;     // two or more, rising
    Polygon section;             // anticlockwise about the pot's axis, at any size
    double rounding;             // percent of each side that is given to the corners
    double twist;                // degrees from foot to rim
    double lobes, lobe_depth;    // the depth is a percentage of the radius
    double rim_waves, rim_depth; // the depth is in mm
} Pot;

bool is_pot(Bytes bytes);
oc_status read_pot(const Task *task, Bytes bytes, Soup *soup);

// Returns the section of this name, or one without points.
Polygon named_section(Arena *arena, const char *name);
// Returns the largest area that the points enclose, centred; without points if there is none.
Polygon drawn_section(Arena *arena, Polygon outline);

oc_status throw_pot(const Task *task, const Pot *pot, Soup *soup);
