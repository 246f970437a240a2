// On a wall that leans about as far as the layers do, bent layers draw apart and leave it bare between them.
#pragma once

#include "curve/outline.h"
#include "layers/elements.h"

// Says whether that happens anywhere that is too steep to be filled.
bool leaves_wall_bare(const Task *task, const LayerField *field, const Elements *elements, const Settings *settings);

// Says whether the beads stop well short of a rim as it was drawn. Easing and a tilted layer can add up at a corner.
bool leaves_rim_bare(const Outline *outline, const LayerField *field, const Elements *elements,
                     const Settings *settings);
