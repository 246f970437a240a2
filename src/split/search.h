// Searches for the fewest parts that print.
#pragma once

#include "split/split.h"

typedef LIST(Mesh) Meshes;

// Cuts a mesh that does not print whole. Adds the parts that were shown to print to the split, and any others to
// `waiting`. Returns false if no plane divides it.
bool cut_into_parts(const Task *task, const Mesh *mesh, const Settings *settings, Split *split, Meshes *waiting);
