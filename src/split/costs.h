// What speaks against a part, as the search for cuts weighs it.
#pragma once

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

// Of a part's bead, this much may be left without support, as where a small tip closes.
static inline double blocked_allowance(const Settings *settings) { return 6 * settings->bead_width; }

// A set may print although its estimate of what is blocked is this many times the allowance.
#define ROUGHNESS 2

// Returns about how many more parts it will take to print the set, and a little for its flaws.
double set_cost(const TileSet *set, const Settings *settings);

// Returns into how many boxes that fit the printer square cuts would divide the tiles with these middles.
double boxes_needed(const Tiling *tiling, Box middles, const Settings *settings);

// Returns the least width of the tiles in any direction, or any width that is `enough`.
double narrowest_width(const Tiling *tiling, const IntList *tiles, double enough);

double thinness_cost(double width, const Settings *settings);
double blocked_cost(double blocked_mm, const Settings *settings);
double support_cost(const Tiling *tiling, const IntList *tiles, int way, const Settings *settings);
