// Curved layers.
#pragma once

#include "layers/field.h"

// Chooses the layers that print the surface in the fewest paths. They are flat where bending gains nothing.
oc_status choose_layers(const Task *task, const Shell *shell, const Settings *settings, LayerField *field);
