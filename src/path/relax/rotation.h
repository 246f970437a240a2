// Rejoins the beads of a fill so that its line ends somewhere else.
#pragma once

#include "layers/element.h"

static const double OPEN_LINE_STEP = 0.2; // bead widths between the points of a line, at most

// An open line. A point's role is that of a fill only if the stretches on both sides of it are.
typedef struct {
    BeadPoints points;
    int entry, exit; // where the path comes and goes; what lies before the one or after the other is printed twice
} OpenLine;

// Moves the line's end to its exit or nearer to it, and returns whether that was worth the new joins. All up to the
// entry stays as it is. No join is steeper than `grade`.
bool rotate_to_exit(Arena *arena, OpenLine *line, double width, double grade);
