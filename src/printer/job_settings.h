// What follows from the settings of a job, and which of them contradict each other.
#pragma once

#include "geometry/vec.h"
#include "printer/settings.h"

enum { DIRECTION_ANTICLOCKWISE, DIRECTION_CLOCKWISE, DIRECTION_ALTERNATE };
enum { SEAM_AUTO, SEAM_FRONT, SEAM_RIGHT, SEAM_BACK, SEAM_LEFT };

// Returns the thickness in mm of the layer on the bed.
static inline double first_layer_mm(const Settings *settings) {
    return settings->first_layer_height > 0 ? settings->first_layer_height : settings->layer_height;
}

// Returns the layer number of flat layers at a height, where the first is `first` mm thick and the others `usual`.
static inline double flat_layer_number(double z, double first, double usual) {
    return z < first ? z / first : (z - (first - usual)) / usual;
}

// Returns by what factor the wet print must exceed the fired piece, along each of the bed's axes.
static inline Vec3 wet_factors(const Settings *settings) {
    double across = 100 / (100 - settings->shrinkage);
    return (Vec3){across, across, settings->shrinkage_z > 0 ? 100 / (100 - settings->shrinkage_z) : across};
}

// Returns the map that applies `fired`, which stands the piece upright, and then enlarges it for shrinkage.
static inline Transform wet_transform(const Settings *settings, const Transform *fired) {
    Vec3 factors = wet_factors(settings);
    return transform_then(fired, &(Transform){{{factors.x, 0, 0, 0}, {0, factors.y, 0, 0}, {0, 0, factors.z, 0}}});
}

// Returns how far the extruder runs to start the flow again after a refill.
double restart_prime_e(const Settings *settings);

// The same before a print. A resumed one has no priming loops to start the flow.
static inline double start_prime_e(const Settings *settings, bool is_resumed) {
    return is_resumed ? restart_prime_e(settings) : settings->prime_amount;
}

oc_status check_job_settings(const Task *task, const Settings *settings);
