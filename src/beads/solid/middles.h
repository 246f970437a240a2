// The beads along the middle of a thin drawn wall.
#pragma once

#include "layers/elements.h"

// Makes each as wide as the wall is drawn there.
void fit_middles(const Task *task, const Shell *shell, const Settings *settings, Elements *elements);
