// Turns a region of one layer into beads of varying width, joined into one line. After Kuipers et al. 2020, "A
// framework for adaptive width control of dense contour-parallel toolpaths in fused deposition modeling".
//
// These functions keep no state, so layers may be filled at the same time, each with a task of its own.
#pragma once

#include "geometry/polygon.h"
#include "layers/element.h"
#include "printer/settings.h"

typedef enum { INFILL_NONE, INFILL_RIBS, INFILL_GRID, INFILL_HONEYCOMB, INFILL_SPOKES } InfillPattern;

typedef struct {
    double width;     // mm: the usual bead
    double narrowest; // mm: a wall that is drawn thinner is printed this wide
    double tolerance; // mm that the line may stray so as to need fewer points
    double z, thickness;
    int layer;
    oc_role inner_role; // of all but the beads along the outline, which are OC_ROLE_WALL
    int variant;        // moves the inner joints, so that those of a floor's layers do not line up
    bool closed;        // never gives a segment: a strip one bead wide gets two narrow beads instead

    InfillPattern infill; // hollows a filled region, and stiffens a skin; keep it INFILL_NONE in floors and roofs
    double infill_spacing, infill_angle; // mm, radians
    Box infill_box;                      // the part's, the same in every layer, so that ribs stand on one another
} RegionStyle;

// Takes all from the settings but `infill` and `infill_box`, for a flat layer 0.
RegionStyle region_style(const Settings *settings);

// Returns the mm² that a nozzle covers if it touches down at all. A smaller region is a speck.
static inline double smallest_dot(const RegionStyle *style) { return style->width * style->narrowest; }

typedef LIST(Element) RegionLines;

// Fills a region, as polygons_regions gives it. Returns measured elements whose lean is 0: one, but none for a speck,
// and more only where parts of the region hang together by less than a bead can follow. Only an unbranched strip, one
// bead wide, gives a segment. A contour starts with its lap of the outline, anticlockwise, and ends with its inner
// beads.
RegionLines region_fill(const Task *task, const Polygons *region, const RegionStyle *style);

// Lays one bead centred on an outline that runs anticlockwise, with the style's infill inside it. Where two stretches
// come nearer than a bead's width they share the room: the sides of a slit move apart, and those of a knife edge
// narrow.
RegionLines region_skin(const Task *task, const Polygon *outline, const RegionStyle *style);

// Tells whether two regions differ by so little that the lines of one serve for the other.
bool regions_match(const Polygons *a, const Polygons *b, double tolerance);

// Returns measured copies of lines, with the style's height, thickness and layer.
RegionLines region_lines_at(Arena *arena, const RegionLines *lines, const RegionStyle *style);
