// Nozzle, carriage and gantry, seen as a limit on the height of material around the tip.
#pragma once

#include "geometry/vec.h"
#include "printer/settings.h"

enum { GANTRY_ANY, GANTRY_X, GANTRY_Y }; // gantry_axis: which way the beam runs

typedef struct {
    double tip_radius;      // mm
    double body_radius;     // mm
    double cone_height;     // mm from the tip to the full body radius
    double length;          // mm from the tip to the carriage
    double carriage_radius; // mm; may be infinite
    double gantry_height;   // mm from the tip; no less than `length`
    double slope;           // tangent of the slope limit
} Nozzle;

// Returns the slope limit in degrees: as stated, or else the lesser of the cone's angle and the outlet rim's.
double slope_limit_degrees(const Settings *settings);

// Fits a nozzle of another opening: the bead, the layers and the tip follow in proportion. On failure nothing changes.
oc_status change_nozzle(const Task *task, Settings *settings, double diameter);

Nozzle nozzle_from_settings(const Settings *settings);

// Returns how far above the tip a bead may stand whose centre line is `distance` from the axis.
// It never falls as the distance grows.
static inline double nozzle_clearance(const Nozzle *nozzle, double distance, double half_width) {
    double edge = distance - half_width;
    if (edge >= nozzle->body_radius) return edge >= nozzle->carriage_radius ? nozzle->gantry_height : nozzle->length;
    double cone = 0;
    if (edge > nozzle->tip_radius)
        cone = nozzle->cone_height * (edge - nozzle->tip_radius) / (nozzle->body_radius - nozzle->tip_radius);
    return min(max(cone, distance * nozzle->slope), nozzle->length);
}
