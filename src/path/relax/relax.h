// Evens out the fills of joined paths.
#pragma once

#include "layers/element.h"
#include "layers/field.h"
#include "order/standing.h"
#include "path/toolpath.h"

// Moves points within the surface toward even spacing and smooth curvature, across all paths together. Where the
// nozzle passes close to a taller branch, beads move and widen only as far as the order leaves room for.
void relax_fills(const Task *task, const LayerField *field, const Standing *standing, const Settings *settings,
                 Paths *paths);

// Rejoins each fill that the path would print in part twice, so that it begins and ends where the path needs it to.
void shorten_retraces(Arena *arena, const Element *elements, const Settings *settings, Path *path);
