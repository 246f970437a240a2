// The ways to cut a set of tiles in two, and what the two would be like.
#pragma once

#include "base/heap.h"
#include "geometry/subdivide.h"
#include "split/costs.h"

// The plane may cross the surface in several places, but the cut runs only where the two halves meet.
typedef struct {
    Plane plane;
    TileSet halves[2];
    double cost; // in parts: for the seam, and a slant
} PlaneCut;

typedef LIST(PlaneCut) PlaneCuts;

TileSet whole_tile_set(const Task *task, const Tiling *tiling, const Settings *settings);

// Returns the ways up from the best, each with its cost in parts for what is blocked and for its supports.
Keyed *rank_ways_up(Arena *arena, const Tiling *tiling, const TileSet *set, const Settings *settings);

// Returns the best few cuts, the best first. Its working memory is `scratch`.
PlaneCuts list_cuts(Arena *arena, Arena *scratch, const Tiling *tiling, const TileSet *set, const Settings *settings);
