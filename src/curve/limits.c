// Derives the working limits from the settings.
#include "curve/limits.h"

#include "printer/nozzle.h"

static const double SLOPE_SHARE = 0.97;     // of the slope limit's angle
static const double THICKNESS_SHARE = 0.95; // of the way from a flat layer to the thickest or the thinnest
static const double LENGTH_MARGIN = 1;      // layers

Limits curve_limits(const Settings *settings, int base_layers) {
    double layer = settings->layer_height;
    return (Limits){
        .layer = layer,
        .first = first_layer_mm(settings),
        .slow = layer / mix(layer, max(settings->max_layer_height, layer), THICKNESS_SHARE),
        .fast = layer / mix(layer, min(settings->min_layer_height, layer), THICKNESS_SHARE),
        .slope = tan(radians(SLOPE_SHARE * slope_limit_degrees(settings))),
        .length = max(settings->nozzle_length - LENGTH_MARGIN * layer, 0),
        .base = (1 + base_layers) * layer + (first_layer_mm(settings) - layer),
        .easing = settings->rim_easing * layer,
        .bead_width = settings->bead_width,
        .on_supports = settings->supports,
    };
}

Limits limits_narrowed(const Limits *limits, double spread) {
    Limits narrow = *limits;
    narrow.slow = max(limits->slow, 1 - spread);
    narrow.fast = min(limits->fast, 1 + spread);
    return narrow;
}
