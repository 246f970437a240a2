// Lids that are bridged from side to side.
#pragma once

#include "layers/elements.h"

// Labels with -1 the triangles of the mouths that will be bridged, so that no fill closes them. That takes close_lid
// and hold_leaning, and a level mouth that straight bridges can cross.
void leave_out_lids(Arena *scratch, const LayerField *field, const int *parts, const Settings *settings, int *labels);

// Turns the last contour under each such mouth of a plain body into a zig-zag.
void bridge_lids(const Task *task, const Shell *shell, const Settings *settings, Elements *elements);
