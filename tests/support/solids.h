// Simple shapes whose layers, order and volume can be worked out by hand.
#pragma once

#include "path/route.h"
#include "shapes.h"

// An open tube of 96 sides that stands at (x, 100).
Mesh upright_tube(const Task *task, double x, double foot_radius, double top_radius, double height);

// A flat wall in the plane Y = 100. Its ends move in a straight line from `foot` to `top`.
Mesh upright_sheet(const Task *task, const double foot[2], const double top[2], double height);

// A trunk at (100, 100) that parts into two open arms, 80 mm tall.
Mesh forked_tube(const Task *task);

Elements flat_elements(const Task *task, const Mesh *mesh, const Settings *settings);
Route flat_route(const Task *task, const Mesh *mesh, const Settings *settings);
