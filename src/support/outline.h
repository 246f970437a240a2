// A line on the bed that shows where the supports go.
#pragma once

#include "support/pieces.h"

// Returns how many mm the outline lies from the pieces' outermost beads. Where a piece is `standing` while it is
// drawn, that keeps the whole nozzle clear.
double outline_offset(const HeightMap *room, bool standing, const Settings *settings);

// Returns paths around the pieces. They leave out what would touch the shell; `room` is the room under it.
Paths outline_pieces(const Task *task, const Pieces *pieces, const HeightMap *room, double offset,
                     const Settings *settings);
