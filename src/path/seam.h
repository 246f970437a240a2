// Which way round a contour is printed, and where the user wants its seam.
#pragma once

#include "layers/element.h"
#include "printer/job_settings.h"

// Returns 1 to follow the contour's points, which run anticlockwise, or -1 to run against them.
static inline int contour_direction(const Settings *settings, const Element *contour) {
    bool turns_back = settings->direction == DIRECTION_ALTERNATE && contour->layer % 2;
    return settings->direction == DIRECTION_CLOCKWISE || turns_back ? -1 : 1;
}

// Returns the arc at which the user wants the seam, or NAN where it is free: on a segment, or with seam at auto.
double seam_arc(const Settings *settings, const Element *element);
