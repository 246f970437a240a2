// Measures the valley in a rim at which layers part, to tell the user why no layer could follow it.
#pragma once

#include "geometry/grid.h"
#include "geometry/rims.h"
#include "layers/field.h"

// The rim from a valley's floor up to the next peak.
typedef struct {
    double depth;   // mm
    double degrees; // of its steepest stretch that is a bead's width long
    bool arches;    // it ends under the wall, as the side of an opening does
} Flank;

typedef struct {
    int vertex; // on its floor
    Flank flanks[2];
} Valley;

typedef struct {
    const LayerField *field;
    double bead_width;
    Rims rims;
    LIST(struct RimPlace) places; // every rim's points
    Grid grid;                    // of the edges that start there
} ValleyFinder;

ValleyFinder valley_finder_new(Arena *arena, const LayerField *field, double bead_width);

// Follows the rim down from the end of a segment. Returns false unless it comes to a valley that lies beneath the open
// air, and above layer `whole`.
bool find_valley(const ValleyFinder *finder, Vec3 end, int whole, Valley *valley);
