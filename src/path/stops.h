// A patch as a list of stops: each element, with where the path enters and leaves it.
#pragma once

#include "order/standing.h"

typedef struct {
    int element;
    bool blends;        // it can grow out of the stop before, as a turn of a spiral
    double entry, exit; // arcs
} Stop;

// A spiral of this many contours can end anywhere, by letting each turn run a little long or short.
enum { FREE_SPIRAL_CONTOURS = 9 };

// Returns the last stop of the run of blending contours that begins at `first`.
static inline int last_of_blend(const Stop *stops, int count, int first) {
    while (first + 1 < count && stops[first + 1].blends) first++;
    return first;
}

// Sets every entry and exit, for the least total of connections and retracing that keeps clear of what stands. Within a
// free spiral, only the first entry and the last exit are set. That exit is NAN where the patch ends there and the seam
// is free.
void choose_entries(Arena *scratch, const Standing *standing, const Settings *settings, Stop *stops, int count);
