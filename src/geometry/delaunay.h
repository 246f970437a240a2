// The constrained Delaunay triangulation of an area, seen from above.
#pragma once

#include "geometry/polygon.h"

// Edge e runs from corners[e] to corners[next_corner(e)], with triangle e / 3 on its left. Every point lies on the
// boundary, and the boundary passes it once: a place where outlines touch has a point for each wedge.
typedef struct {
    Vec3 *points;
    int *next; // for each point, the one after it on the boundary, which has the area on its left
    int point_count;
    int *corners;
    int *twins; // for each edge, the one that runs back along it, or -1 on the boundary
    int triangle_count;
} Triangulation;

// Triangulates what the polygons enclose by the even-odd rule. They may touch, and cross by a hair. Their sides are
// divided until none is longer than `longest` mm, nor, down to `shortest` mm, longer than the area is wide there.
// Returns false if they cross so often that they cannot be told apart.
bool triangulate(Arena *arena, const Polygons *polygons, double shortest, double longest, Triangulation *result);
