// Goes between contours, which have heights, and polygons, which have none.
#pragma once

#include "geometry/polygon.h"
#include "layers/elements.h"

// Runs the other way if the contour is a hole.
Polygon contour_polygon(Arena *arena, const Element *contour);

// Returns the contour's inside, as a list of one.
Polygons contour_area(Arena *arena, const Element *contour);

// Returns a measured contour along a polygon, with the heights, thickness and lean of `source` where that is nearest.
Element contour_along(Arena *arena, const Polygon *polygon, const Element *source, double tolerance);

// Gives a line that was laid out flat the heights and thickness of the nearest of its layer's contours, and their lean
// unless it fills a region.
void follow_contours(Arena *arena, Element *line, const Element *contours, int count, double tolerance);

// Returns the area within the outlines, with no holes.
Polygons without_holes(Arena *arena, const Polygons *material);

// Returns an area, grown toward the one above where that would overhang it by more than a bead can.
Polygons spread_under(Arena *arena, const Polygons *area, const Polygons *above, const Settings *settings);
