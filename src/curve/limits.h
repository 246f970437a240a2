// The limits that curved layers keep, as a bound on how fast a field may rise from one point to another.
//
// Within src/curve a field is a *level*: the height in mm that flat layers give to the same layer number.
#pragma once

#include "geometry/vec.h"
#include "printer/job_settings.h"

typedef struct {
    double layer;      // mm: a flat layer's thickness
    double first;      // mm: the first layer's
    double slow, fast; // level gained per mm of height in the thickest layer, and in the thinnest
    double slope;      // tangent
    double length;     // mm: the most that one layer may span in height
    double base;       // mm: layers are flat up to here
    double easing;     // mm that a rim may move
    double bead_width; // mm
    bool on_supports;  // a bottom rim has something to rest on
} Limits;

// These lie a little within the printer's limits, to leave room for interpolation over triangles.
Limits curve_limits(const Settings *settings, int base_layers);

// Returns limits under which the level gains 1 - spread to 1 + spread per mm of height, or less if it must.
Limits limits_narrowed(const Limits *limits, double spread);

static inline double limits_layer_number(const Limits *limits, double level) {
    return flat_layer_number(level, limits->first, limits->layer);
}

// Returns how far one layer may climb between points that are `distance` apart, seen from above.
static inline double limits_climb(const Limits *limits, double distance) {
    return min(limits->slope * distance, limits->length);
}

// The lowest and the highest level that can be reached at height z from the flat base.
static inline double limits_lowest(const Limits *limits, double z) {
    return min(z, limits->base + limits->slow * (z - limits->base));
}

static inline double limits_highest(const Limits *limits, double z) {
    return max(z, limits->base + limits->fast * (z - limits->base));
}
