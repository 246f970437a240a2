// Turns another slicer's start, end or pause G-code into ours.
#pragma once

#include "base/arena.h"

typedef struct {
    const char *gcode;
    int losses;             // conditions that were assumed, and lines or parameters that were left out
    const char *first_loss; // as it was written
} Script;

// Placeholders become our settings' names. Of each condition the last branch, {else}, is kept, which is what the
// slicers' own profiles do for a usual nozzle and material. A line with any other placeholder becomes a comment.
Script translate_script(Arena *arena, const char *text);
