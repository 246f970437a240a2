// Covers what layers leave bare: low slopes, floors and lids.
#pragma once

#include "layers/elements.h"
#include "path/toolpath.h"

// Adds the fills to the elements, so that they cost no further path.
oc_status fill_surface(const Task *task, const LayerField *field, const Settings *settings, Elements *elements);

// Moves points within the surface toward even spacing and smooth curvature, across all paths together.
void relax_paths(const Task *task, const LayerField *field, const Settings *settings, Paths *paths);
