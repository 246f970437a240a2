// Crumbs: elements less than half a bead across. Each could cost a path of its own.
#pragma once

#include "layers/elements.h"

// Leaves out the crumbs that other beads cover, unless the wall above stands on them.
void drop_crumbs(const Task *task, const Settings *settings, Elements *elements);
