// The beads of a region as closed loops side by side, and how they become one line.
#pragma once

#include "beads/region/beading.h"
#include "beads/region/region.h"

typedef struct {
    Element line; // closed and measured
    bool shows;   // it forms a face of the print, so its joints are pressed shut
} BeadLoop;

typedef LIST(BeadLoop) BeadLoops;

// Adds the loops that the beadings describe.
void trace_loops(Arena *arena, const Skeleton *skeleton, const Beadings *beadings, const RegionStyle *style,
                 BeadLoops *loops);

// If the region is an unbranched strip one bead wide, sets the bead along its middle, not measured.
bool trace_strip(Arena *arena, const Skeleton *skeleton, const RegionStyle *style, Element *line);

// Adds the loops of the style's infill. They touch the edge of the hollow from within.
void add_infill(Arena *arena, const Polygons *hollow, const RegionStyle *style, BeadLoops *loops);

// Returns what is left of an area without the parts that are thinner than this.
Polygons without_thin_parts(Arena *arena, const Polygons *area, double thinnest);

// Returns a measured contour of the usual width.
Element styled_contour(Arena *arena, const Polygon *polygon, const RegionStyle *style, oc_role role);

// Joins the loops that touch. The lines go in `arena`.
RegionLines connect_loops(Arena *arena, Arena *scratch, const BeadLoops *loops, const RegionStyle *style);

static inline BeadPoint styled_bead(const RegionStyle *style, Vec3 p, double width, oc_role role) {
    return (BeadPoint){{p.x, p.y, style->z}, (float)style->thickness, (float)width, 0, role};
}
