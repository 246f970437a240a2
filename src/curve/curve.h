// Curved layers.
#pragma once

#include "order/order.h"

typedef struct {
    LayerField field;
    Order order;         // of its beads
    double rim_moved_mm; // the furthest that easing moved a rim
} Layering;

// Chooses the layers that print the shell in the fewest paths. They are flat where bending gains nothing.
oc_status choose_layers(const Task *task, const Shell *shell, const Settings *settings, Layering *layering);
