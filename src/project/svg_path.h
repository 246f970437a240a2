// The small languages within SVG's attributes: numbers, transforms and path data (SVG 1.1, chapters 7 and 8).
#pragma once

#include "geometry/polygon.h"

// Takes the next number, and the spaces and comma before it.
bool svg_number(const char **text, double *number);

// Both return false if the text is broken.
bool svg_transform(const char *text, Transform *transform);
// Adds a polygon for each subpath, with its curves cut into short lines.
bool svg_path(Arena *arena, const char *text, Polygons *polygons);
