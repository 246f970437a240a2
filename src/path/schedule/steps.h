// The steps that cut a toolpath. Each replaces the list of pieces, and puts what an insert points to in `task`'s arena.
#pragma once

#include "path/schedule/pieces.h"
#include "path/schedule/schedule.h"

oc_status pause_at_heights(const Task *task, Arena *scratch, const Settings *settings, const Drying *drying,
                           PathPieces *pieces);

// Gives the height of what stands.
oc_status leave_out_standing(const Task *task, Arena *scratch, const Settings *settings, PathPieces *pieces,
                             double *standing_top);

oc_status pause_for_refills(const Task *task, Arena *scratch, const Settings *settings, PathPieces *pieces);
