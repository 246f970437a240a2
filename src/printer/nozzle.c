// Derives the nozzle's outline from the settings.
#include "printer/nozzle.h"

double slope_limit_degrees(const Settings *settings) {
    if (settings->slope_limit > 0) return settings->slope_limit;
    double mean_thickness = (settings->min_layer_height + settings->max_layer_height) / 2;
    double rim = atan2(mean_thickness, settings->nozzle_diameter / 2);
    double flare = settings->nozzle_body_radius - settings->nozzle_tip_radius;
    double cone = flare > 0 ? atan2(settings->nozzle_cone_height, flare) : PI / 2;
    return degrees(min(rim, cone));
}

Nozzle nozzle_from_settings(const Settings *settings) {
    return (Nozzle){.tip_radius = settings->nozzle_tip_radius,
                    .body_radius = max(settings->nozzle_body_radius, settings->nozzle_tip_radius),
                    .cone_height = settings->nozzle_cone_height,
                    .length = settings->nozzle_length,
                    .carriage_radius = settings->carriage_radius > 0 ? settings->carriage_radius : INFINITY,
                    .gantry_height = max(settings->gantry_height, settings->nozzle_length),
                    .slope = tan(radians(slope_limit_degrees(settings)))};
}
