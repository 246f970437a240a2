// Replays what the toolpath does not hold: the start, the pauses and the end, with the user's own G-code in them.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

// Fails if the firmware would skip a pause or an arc, or if a block hits the print or the bed or goes far outside the
// printer. Gives notices of what it could not follow, and of what the firmware would refuse.
oc_status verify_blocks(const Task *task, const Toolpath *toolpath, const Settings *settings);
// The same for a job's second file, whose notices would only repeat the first's.
oc_status verify_blocks_quietly(const Task *task, const Toolpath *toolpath, const Settings *settings);
