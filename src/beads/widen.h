// Keeps a wall equally thick as it leans.
#pragma once

#include "layers/elements.h"

// Widens leaning beads.
oc_status shape_walls(const Task *task, const Settings *settings, Elements *elements);
