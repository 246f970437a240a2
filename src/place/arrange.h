// Finds places on the bed for several models, far enough apart for each to be finished before the next.
#pragma once

#include "geometry/mesh.h"
#include "printer/settings.h"

enum { FOOTPRINT_SIDES = 32 };

// A model's shadow on the bed, as a convex polygon whose sides face evenly spread directions.
typedef struct {
    double reach[FOOTPRINT_SIDES]; // mm from `place` to each side; the first faces +X
    double height;
    Vec3 place;
    bool is_fixed; // the user chose its place
} BedFootprint;

// How much of the print head passes between two models. Each includes those before it.
typedef enum { APART_NOT, APART_WALLS, APART_NOZZLE, APART_CARRIAGE, APART_GANTRY } Apartness;

// Its place is the middle of the mesh's box.
BedFootprint footprint_of(const Mesh *mesh);

// The bed's no-go area counts as off the bed.
bool footprint_is_on_bed(const BedFootprint *footprint, const Settings *settings);
bool footprint_meets_keep_out(const BedFootprint *footprint, const Settings *settings);

// Moves those that are not fixed, and keeps them as far apart as the head needs or else as the bed allows. Returns how
// many found a place: `count`, unless the bed is too small. The rest are lined up behind the bed.
int arrange_footprints(const Task *task, BedFootprint *footprints, int count, const Settings *settings);

// Returns the first part of the head that keeps the lower of two models from being finished first, APART_WALLS if
// their shadows overlap, or APART_NOT if nothing does.
Apartness lacking_apartness(const BedFootprint *a, const BedFootprint *b, const Settings *settings);
