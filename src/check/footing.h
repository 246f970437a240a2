// What each bead rests on.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

// Moves that lay shell or support, in printing order. Each starts at the tip of the move before it in memory.
typedef LIST(const Move *) BeadMoves;

void beads_add(Arena *arena, BeadMoves *beads, const Moves *moves);

// A short piece of a bead.
typedef struct {
    Vec3 tip;
    float thickness, length; // mm
    float bare;              // share of its width with nothing beneath
    int bead;
} Spot;

typedef LIST(Spot) Spots;

static inline double spot_underside(const Spot *spot) { return spot->tip.z - spot->thickness; }

// Returns how many mm of air a bead can sink through and still come to rest.
double settling_depth(const Settings *settings);

// Returns, in printing order, the spots of the beads that are `asked` whose bare share is more than `limit`.
Spots find_bare_spots(const Task *task, const BeadMoves *beads, const bool *asked, double limit,
                      const Settings *settings);

// Returns for each move the share of its bead's width that has nothing beneath it.
float *measure_overhang(const Task *task, const Toolpath *toolpath, const Settings *settings);
