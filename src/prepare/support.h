// Finds the beads that need support, and plans supports that are printed beforehand.
#pragma once

#include "layers/elements.h"
#include "path/toolpath.h"

typedef struct {
    Mesh body;         // empty when there are none
    Toolpath toolpath; // that prints them
} Supports;

// Warns of beads that need support. With the setting `supports`, also plans those, and adds their outline and any
// pauses to the shell's paths.
oc_status plan_supports(const Task *task, const LayerField *field, const Elements *elements, const Settings *settings,
                        Paths *paths, Supports *supports);

// Returns for each move the share of its bead's width that has nothing beneath it.
float *measure_overhang(const Task *task, const Toolpath *toolpath, const Settings *settings);
