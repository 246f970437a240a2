// The ways to cut a set of tiles in two, and what the two would be like.
#pragma once

#include "base/heap.h"
#include "geometry/subdivide.h"
#include "split/tiles.h"

// A set of tiles that hang together, with estimates of how it would print.
typedef struct {
    IntList tiles;
    uint64_t hash; // of the set; those of two sets add up to that of their union
    double area, seam_mm;
    double blocked_mm; // of bead, its best way up
    double boxes;      // how many of the printer's size it fills
    double flaws;      // in parts: what speaks against it although it may print, such as being thin
} TileSet;

// The plane may cross the surface in several places, but the cut runs only where the two halves meet.
typedef struct {
    Plane plane;
    TileSet halves[2];
    double cost; // in parts: for the seam, and a slant
} PlaneCut;

typedef LIST(PlaneCut) PlaneCuts;

// Of a part's bead, this much may be left without support, as where a small tip closes.
static inline double blocked_allowance(const Settings *settings) { return 6 * settings->bead_width; }

// A set may print although its estimate of what is blocked is this many times the allowance.
#define ROUGHNESS 2

TileSet whole_tile_set(const Task *task, const Tiling *tiling, const Settings *settings);

// Returns about how many more parts it will take to print the set, and a little for its flaws.
double set_cost(const TileSet *set, const Settings *settings);

// Returns the ways up from the best, each with its cost in parts for what is blocked and for its supports.
Keyed *rank_ways_up(Arena *arena, const Tiling *tiling, const TileSet *set, const Settings *settings);

// Returns the best few cuts, the best first. Its working memory is `scratch`.
PlaneCuts list_cuts(Arena *arena, Arena *scratch, const Tiling *tiling, const TileSet *set, const Settings *settings);
