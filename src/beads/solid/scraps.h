// Scraps of a solid: pieces within about a bead's width of the rest, each of which would cost a path.
#pragma once

#include "layers/elements.h"

// Closes hairline gaps, and leaves out the regions that are smaller than a bead and lie beside a larger one.
Polygons without_splinters(Arena *arena, const Polygons *material, double width);

// Leaves out what would start in mid-air and join the rest a layer or two later.
void drop_hanging_tips(const Task *task, const Settings *settings, Elements *elements);

// Leaves out the last layer or two of a drawn wall's ragged rim, with a notice.
void drop_teeth(const Task *task, const ShellPart *part, const Settings *settings, Elements *elements);
