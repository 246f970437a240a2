// The time and the material that a toolpath takes.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

typedef struct {
    double minutes;         // of moves, retractions and timed waits; not of heating, homing, priming or the user
    double limited_minutes; // of those, how many the speed limits of the axes and the extruder add
    double waiting_minutes; // and how many the timed waits take
    double volume_mm3, grams;
    double bead_mm, travel_mm;
    int travels;          // between paths
    const float *seconds; // as given to estimate_toolpath
} Estimate;

// `seconds` may be NULL, or has room for the time at which each move ends.
Estimate estimate_toolpath(const Task *task, const Toolpath *toolpath, const Settings *settings, float *seconds);
