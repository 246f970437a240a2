// Tells the user where beads need support, what keeps it from them, and what to do.
#pragma once

#include "check/overhang.h"
#include "support/support.h"

// Sets the fields of `supports` that describe overhangs. The calls below read them.
void list_overhangs(const Task *task, const Need *need, const Settings *settings, Supports *supports);

// Warns of all the overhangs, or with the setting `supports` only of those that are blocked.
void warn_of_overhangs(const Task *task, const Need *need, const Supports *supports, const Settings *settings);

// Fails with what is blocked. Something must be.
oc_status refuse_blocked(const Task *task, const Need *need, const Supports *supports, const Settings *settings);

// Warns of supports that will be awkward to use.
void warn_of_pieces(const Task *task, const Supports *supports, const Settings *settings);
