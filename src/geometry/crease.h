// Gives a mesh edges along a level line, so that a field which bends there can be linear in each triangle.
#pragma once

#include "geometry/mesh.h"

// Returns the same surface, with each edge that crosses the height split there. The new vertices come last.
Mesh crease_at_height(Arena *arena, const Mesh *mesh, double z);
