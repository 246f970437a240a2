// The comments that viewers and hosts read at the two ends of a file.
#pragma once

#include "gcode/gcode.h"

// `work` bounds the beads.
void write_header(Arena *scratch, const Print *print, const Settings *settings, Box work, int layer_count,
                  Writer *writer);
// Repeats the figures, since Moonraker looks for them only in the last MiB.
void write_footer(Arena *scratch, const Print *print, const Settings *settings, int layer_count, Writer *writer);
