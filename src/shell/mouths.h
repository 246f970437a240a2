// The faces of a body that stand for its openings.
#pragma once

#include "shell/shell.h"

// Marks the triangles of each mouth with USE_MOUTH, and returns the mouths. `is_joined` says that parts of the solid
// overlap, so that one may cover a top face of another.
Mouths find_mouths(const Task *task, const Mesh *solid, bool is_joined, const Settings *settings, unsigned char *use);
