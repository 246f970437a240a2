// Finds the beads that need support, and tells the user where they are.
#pragma once

#include "prepare/footing.h"
#include "prepare/support.h"

// The shell's need for support.
typedef struct {
    Beads beads;    // all of the shell's, without skirt; empty when none is in doubt
    double bead_mm; // their length
    Spots spots;    // that need support, in printing order
    int *place;     // for each spot, the overhang that it belongs to
    bool *mid_air;  // for each spot, whether a path starts there on nothing
    bool *blocked;  // for each spot, whether no support can reach it; set by mark_blocked
    int place_count;
} Need;

// Returns for each element those that the surface leads up from.
IntList *list_lowers(Arena *arena, const Elements *elements);

Need find_need(const Task *task, const Elements *elements, const Paths *paths, const Settings *settings);

// Sets the fields of `supports` that describe overhangs.
void list_overhangs(const Task *task, const Need *need, const Settings *settings, Supports *supports);

// Says how much is blocked, where, and what to do. Something must be.
void describe_blocked(const Supports *supports, char text[MESSAGE_SIZE]);

// Warns of all the overhangs, or with the setting `supports` only of those that are blocked.
void warn_of_overhangs(const Task *task, const Supports *supports, const Settings *settings);
