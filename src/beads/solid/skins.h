// What the contours of a plain body need beyond those of an open surface.
#pragma once

#include "layers/elements.h"

// With hold_leaning, widens the lowest contours of a rounded foot, whose layers cannot be made thinner, until each
// holds the next.
void spread_feet(const Task *task, const Settings *settings, Elements *elements);

// Lets the sides of slits and knife edges share their room. With `infill`, also adds that above the base.
void finish_skins(const Task *task, const Shell *shell, const Settings *settings, bool infill, Elements *elements);

// Adds a contour around each drain hole in each layer of the base.
void add_drains(const Task *task, const Shell *shell, const Settings *settings, Elements *elements);
