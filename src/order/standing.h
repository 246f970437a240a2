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

// Whether that bead would stand more than `give` mm in the nozzle's way during a later element of the same layer.
bool bars_own_layer(const Standing *standing, int with, Vec3 a, Vec3 b, double give);

// The mm by which the edge of a bead may move sideways, in an element with a fill and in one without.
typedef struct {
    double filled, plain;
} Drift;

// An element's rivals are those printed before it in a higher layer, or after it in a lower one, that would meet the
// nozzle or be met by it if the two came nearer by what each may drift.
typedef struct {
    const Standing *standing;
    int element;
    Drift drift;
    IntList list;
} Rivals;

Rivals find_rivals(Arena *arena, const Standing *standing, int element, Drift drift);

// Returns the share of its drift, from 0 to 1, that the element's bead from a to b may use if its rivals use as much.
double share_of_drift(const Rivals *rivals, Vec3 a, Vec3 b);
