// Searches for the plane along which to cut a model.
#pragma once

#include "geometry/cut.h"
#include "printer/settings.h"

// Returns the cut that promises the fewest printable parts in the end, and then the least support. It has fewer than
// two parts only if no plane divides the mesh.
Cut best_cut(const Task *task, const Mesh *mesh, const Settings *settings);
