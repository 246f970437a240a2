// What an ordinary slicer's order would cost, for comparison.
#pragma once

#include "layers/field.h"

// Counts the paths when each flat layer is finished before the next: one for each piece of each layer, less one
// wherever a layer can run on into the next.
oc_status count_layer_by_layer(const Task *task, const Shell *shell, const Settings *settings, int *paths);
