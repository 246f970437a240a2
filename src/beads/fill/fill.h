// Covers what layers leave bare: low slopes, floors and lids.
#pragma once

#include "layers/elements.h"

// Adds the fills to the elements, so that they cost no further path.
oc_status fill_surface(const Task *task, const LayerField *field, const Settings *settings, Elements *elements);
