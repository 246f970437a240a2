// A toolpath's unbroken runs of extrusion, numbered as the user sees them.
#pragma once

#include "path/toolpath.h"

typedef struct {
    int first, last; // the moves that lay it; it starts at the tip of the move before `first`
    int path;        // from 0; a run that is only skirt has the number of the path after it
    bool only_skirt;
} Run;

typedef LIST(Run) Runs;

Runs find_runs(Arena *arena, const Toolpath *toolpath);

// Returns for each move the number of its path. A travel has that of the path that it leads to, or else the last.
int *number_paths(Arena *arena, const Toolpath *toolpath);
