// What a model means: the surface that the beads follow.
#pragma once

#include "geometry/mesh.h"
#include "printer/wall.h"

enum { WALL_MIDDLE, WALL_OUTER, WALL_BOTH }; // modelled_wall
enum { BEAD_CENTRED, BEAD_INSIDE };          // bead_position

// Returns the surface that the wall's centre follows, such as the middle of a modelled wall.
// A modelled floor sets `base_layers`, if that is 0.
oc_status choose_surface(const Task *task, const Mesh *placed, Settings *settings, Mesh *surface);
