// How many beads lie across the region at each node of its skeleton, and how wide they are.
//
// A closed line crosses a strip an odd number of times either all the way round a hole or nowhere. So each line of the
// boundary gets one of two colours. Between two of the same colour the beads come in pairs, and between two of
// different colours one more runs along the middle.
#pragma once

#include "beads/region/skeleton.h"

// The beads from the boundary to the axis: first some of the usual width, then the rest, which share what is left.
typedef struct {
    int usual;
    double shared_width;
    int count;  // that cross each spoke, not counting one on the axis
    bool odd;   // one runs through the node
    bool ridge; // the beads fill the spokes exactly; elsewhere they follow a wider place, and turn corners
} Beading;

typedef struct {
    Beading *nodes;
    bool *colours; // for each border; false for the outline
    double width;  // the usual
} Beadings;

// Returns the colours with which the beads come nearest to the usual width.
bool *colour_borders(Arena *arena, const Skeleton *skeleton, double width);

Beadings choose_beadings(Arena *arena, const Skeleton *skeleton, double width);

// Returns how many beads suit a strip that is `room` beads wide.
static inline int beads_across(double room, bool odd) {
    // Between n and n + 2, the geometric mean is as much too wide for the one as it is too narrow for the other.
    int fewer = max_int(2 * (int)((room - odd) / 2) + odd, 2 - odd);
    return room * room > (double)fewer * (fewer + 2) ? fewer + 2 : fewer;
}

// The level of a bead is how many lie between it and the boundary.
static inline double level_width(const Beading *beading, int level, double usual_width) {
    return level < beading->usual ? usual_width : beading->shared_width;
}

static inline double level_depth(const Beading *beading, int level, double usual_width) {
    int usual = min_int(level, beading->usual);
    return usual * usual_width + (level - usual) * beading->shared_width + level_width(beading, level, usual_width) / 2;
}
