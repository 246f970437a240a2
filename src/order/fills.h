// A fill on a slope leaves its layer, so the rule that a layer is never in its own way does not hold for it.
#pragma once

#include "layers/elements.h"

// Sorts each layer so that the graph can order its fills, and leaves out, with a warning, any that no order would save.
void fit_fills_to_order(const Task *task, const Settings *settings, Elements *elements);
