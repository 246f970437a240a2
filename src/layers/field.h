// A layer field: a layer number for each point of the surface. Layer k is the isoline at k + 1/2.
#pragma once

#include "shell/shell.h"

// The planner relies on one rule: no layer stands in the way of the nozzle on the same layer or a later one.
typedef struct {
    Mesh mesh;         // the surface, refined where the field bends
    double *layer;     // for each vertex; linear within a triangle
    double *thickness; // mm for each vertex; NULL when all layers are flat
    Shell shell;       // that it lies on
} LayerField;

LayerField flat_layers(const Task *task, const Shell *shell, const Settings *settings);
