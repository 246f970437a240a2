// Polygons seen from above: Boolean operations and offsets. Results lie at z = 0, on a grid of a tenth of a micron.
#pragma once

#include "geometry/mesh.h"

// Closed; the first point is not repeated.
typedef struct {
    Vec3 *points;
    int count;
} Polygon;

// The area that they wind around, by the nonzero rule. In a result, outlines run anticlockwise and holes clockwise.
typedef LIST(Polygon) Polygons;

// A region is one connected area: Polygons whose first is its outline, and whose others are its holes.
typedef LIST(Polygons) Regions;

// Positive when it runs anticlockwise.
double polygon_area(const Polygon *polygon);
double polygon_length(const Polygon *polygon);
Box polygon_box(const Polygon *polygon);
bool polygon_contains(const Polygon *polygon, Vec3 p);

// These two need polygons that do not cross, as those of a result.
double polygons_area(const Polygons *polygons);
bool polygons_contain(const Polygons *polygons, Vec3 p);

// `b` may be NULL, which only resolves the overlaps and crossings of `a`.
Polygons polygons_union(Arena *arena, const Polygons *a, const Polygons *b);
Polygons polygons_difference(Arena *arena, const Polygons *a, const Polygons *b);
Polygons polygons_intersection(Arena *arena, const Polygons *a, const Polygons *b);

// Grows the area by `mm`, or shrinks it if that is negative. Corners are rounded to within `tolerance` mm, or mitred
// if that is 0.
Polygons polygons_offset(Arena *arena, const Polygons *polygons, double mm, double tolerance);

// Resolves overlaps and crossings, and sorts the result into regions.
Regions polygons_regions(Arena *arena, const Polygons *polygons);

// Drops the points that lie within `tolerance` mm of the line between those that stay, and any polygon left without an
// area. Lines that ran closer together than that may then cross.
Polygons polygons_simplified(Arena *arena, const Polygons *polygons, double tolerance);
