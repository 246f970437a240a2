// Moves the surface with its eased rims.
#pragma once

#include "curve/decide.h"

// Returns the outline's mesh with each sample at its eased height. It shares what it can with that mesh.
Mesh ease_surface(const Task *task, const Outline *outline, const Limits *limits, const RimLevels *levels);
