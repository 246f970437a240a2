// What stands on the bed, and what is still to come, at each turn of a cover.
#pragma once

#include "order/cover.h"

typedef struct {
    const Element *elements;
    const Cover *cover;
    const Clearance *clearance;
    int count;
    int *turn;             // for each element, its place in the cover's order
    double *highest_until; // for each turn, of the beads of that turn and all before
    double *lowest_from;   // and of the tip during that turn and all after
} Standing;

Standing standing_new(Arena *arena, const Elements *elements, const Graph *graph, const Cover *cover);

// Whether the nozzle can run straight from a to b once the element `after` is printed.
bool way_is_clear(const Standing *standing, int after, Vec3 a, Vec3 b);

// Whether a bead from a to b, laid with the element `with`, leaves the way clear for all later ones.
bool leaves_way_clear(const Standing *standing, int with, Vec3 a, Vec3 b, double half_width);
