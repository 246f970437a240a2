// The steps of fill_surface, and what they share.
#pragma once

#include "layers/elements.h"
#include "printer/nozzle.h"

// Only surfaces flatter than this many degrees are filled.
static const double LOW_SLOPE = 20;

// Returns the tangent of the steepest slope that a fill may lie on.
static inline double steepest_fill(const Settings *settings) {
    return tan(radians(least(LOW_SLOPE, slope_limit_degrees(settings))));
}

// Returns by how many mm a wall of several beads reaches further to each side than one bead does.
static inline double wall_inset(const Settings *settings) {
    return (settings->wall_beads - 1) * (1 - settings->bead_overlap) * settings->bead_width / 2;
}

// Knits a floor into each contour of the lowest `base_layers` layers.
void fill_base(const Task *task, const Settings *settings, Elements *elements);

// Fills the gaps on low slopes, and the lid if that is wanted. It leaves alone what a base covers.
void fill_slopes(const Task *task, const LayerField *field, const Settings *settings, Elements *elements);
