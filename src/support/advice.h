// Tells the user where beads need support, what keeps it from them, and what to do.
#pragma once

#include "check/overhang.h"
#include "support/support.h"

// Sets the fields of `supports` that describe overhangs. The calls below read them.
void list_overhangs(const Task *task, const Need *need, const Settings *settings, Supports *supports);

// Returns for each place how much of its bead hangs, weighted by how far past the limit. Up to 1 is harmless.
double *weigh_overhangs(Arena *arena, const Need *need, bool only_blocked, const Settings *settings);

// Adds the search for a way up to the last notice's remedies, unless it was made.
void offer_another_way_up(const Task *task, const Settings *settings);

// Tells of all the overhangs, or with the setting `supports` only of those that are blocked.
void warn_of_overhangs(const Task *task, const Need *need, const Supports *supports, const Settings *settings);

// Fails with what is blocked. Something must be.
oc_status refuse_blocked(const Task *task, const Need *need, const Supports *supports, const Settings *settings);

// Warns of supports that will be awkward to use.
void warn_of_pieces(const Task *task, const Supports *supports, const Settings *settings);
