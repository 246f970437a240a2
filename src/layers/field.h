// A layer field: a layer number for each point of the surface. Layer k is the isoline at k + 1/2.
#pragma once

#include "layers/heights.h"

// The planner relies on one rule: no layer stands in the way of the nozzle on the same layer or a later one.
typedef struct {
    Mesh mesh;            // the surface, refined where the field bends
    double *layer;        // for each vertex; linear within a triangle
    double *thickness;    // mm for each vertex; NULL when all layers are flat
    Shell shell;          // that it lies on
    LayerHeights heights; // of flat layers
    const int *part;      // for each triangle, its part of the shell; NULL if that does not matter
} LayerField;

LayerField flat_layers(const Task *task, const Shell *shell, const Settings *settings);

// Returns the same flat layers on another mesh.
LayerField flat_layers_on(Arena *arena, const LayerField *field, const Mesh *mesh);

// Returns the part of the shell for each triangle, also where the surface was refined.
int *field_parts(Arena *arena, const LayerField *field);

// Returns the field on the triangles that have each label from 0 to count - 1. `parts` is as field_parts gives it.
LayerField *field_pieces(Arena *arena, const LayerField *field, const int *parts, const int *labels, int count);
