// Finds the beads that need support.
#pragma once

#include "check/footing.h"
#include "layers/elements.h"

// Why no support reaches a spot.
typedef enum { BLOCK_NONE, BLOCK_MODEL, BLOCK_NOZZLE } Block;

// The shell's need for support.
typedef struct {
    BeadMoves beads; // all of the shell's, without skirt; empty when none is in doubt
    double bead_mm;  // their length
    Spots spots;     // that need support, in printing order
    int *place;      // for each spot, the overhang that it belongs to
    bool *mid_air;   // for each spot, whether a path starts there on nothing
    Block *blocked;  // for each spot; none is until mark_blocked
    int place_count;
} Need;

// Returns for each element those that the surface leads up from.
IntList *list_lowers(Arena *arena, const Elements *elements);

Need find_need(const Task *task, const Elements *elements, const Paths *paths, const Settings *settings);
