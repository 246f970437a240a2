// Puts the model on the bed.
#pragma once

#include "mesh/mesh.h"
#include "printer/settings.h"

typedef struct {
    Mesh mesh;           // in the printer's coordinates; shares no memory with the model
    Transform transform; // from the model to the bed
} Placement;

// Turns, scales, centres and drops the model, and refuses one that does not fit.
oc_status place_model(const Task *task, const Mesh *model, const Settings *settings, Placement *placement);
