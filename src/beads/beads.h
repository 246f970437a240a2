// From a layer field to the beads that will be laid.
#pragma once

#include "layers/elements.h"

// Slices the field, fills floors and low slopes, and gives each bead its width.
oc_status make_beads(const Task *task, const LayerField *field, const Settings *settings, Elements *elements);
