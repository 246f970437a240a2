// What follows from the settings of a job, and which of them contradict each other.
#pragma once

#include "printer/settings.h"

enum { DIRECTION_ANTICLOCKWISE, DIRECTION_CLOCKWISE, DIRECTION_ALTERNATE };
enum { SEAM_AUTO, SEAM_FRONT, SEAM_RIGHT, SEAM_BACK, SEAM_LEFT };

// Returns the thickness in mm of the layer on the bed.
static inline double first_layer_mm(const Settings *settings) {
    return settings->first_layer_height > 0 ? settings->first_layer_height : settings->layer_height;
}

oc_status check_job_settings(const Task *task, const Settings *settings);
