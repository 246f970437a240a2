// A layer field: a layer number for each point of the surface. Layer k is the isoline at k + 1/2.
#pragma once

#include "geometry/mesh.h"
#include "printer/settings.h"

// The planner relies on one rule: no layer stands in the way of the nozzle on the same layer or a later one.
typedef struct {
    Mesh mesh;         // the surface, refined where the field bends
    double *layer;     // for each vertex; linear within a triangle
    double *thickness; // mm for each vertex; NULL when all layers are flat
} LayerField;

LayerField flat_layers(const Task *task, const Mesh *surface, const Settings *settings);
