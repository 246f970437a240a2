// A line on the bed that shows where the supports go.
#pragma once

#include "prepare/pieces.h"

// Returns paths around the pieces. They leave out what would touch the shell; `room` is the room under it.
// With `standing`, they keep the whole nozzle clear of the pieces.
Paths outline_pieces(const Task *task, const Pieces *pieces, const Relief *room, bool standing,
                     const Settings *settings);
