// The two ways to print elements.
#pragma once

#include "path/pen.h"
#include "path/stops.h"

// Prints one element as it lies, from its entry to its exit. Where those are not its ends, a stretch is run twice,
// and the two passes share the layer's thickness, so that the next layer finds its top where it expects.
void trace_element(Pen *pen, Stop stop, bool eases_start, bool eases_end);

// Prints three or more contours as one ramp, between a flat first turn and a level last one.
void trace_spiral(Pen *pen, const Stop *stops, int count);

// A contour whose entry and exit are at most this many bead widths apart is simply left where it was entered.
#define SAME_SEAM_WIDTHS 0.3
