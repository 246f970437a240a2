// The comments that viewers and hosts read at the top of a file.
#pragma once

#include "gcode/gcode.h"

// `work` bounds the beads.
void write_header(Arena *scratch, const Print *print, const Settings *settings, Box work, int layer_count,
                  Writer *writer);
