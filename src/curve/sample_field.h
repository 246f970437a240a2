// Lays a field that is defined in space onto the surface.
#pragma once

#include "curve/extend.h"
#include "layers/field.h"

// Gives each vertex its layer and thickness, and splits edges until interpolation follows the field closely.
// Vertices that `is_held` marks keep their flat layers.
LayerField sample_field(const Task *task, const Mesh *mesh, const bool *is_held, const Extension *extension);
