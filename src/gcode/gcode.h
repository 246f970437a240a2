// Turns a toolpath into G-code, and estimates its time and material.
#pragma once

#include "base/file.h"
#include "base/writer.h"
#include "path/toolpath.h"
#include "printer/settings.h"

typedef struct {
    double minutes;         // of moves and retractions; heating, homing, priming and pauses are not counted
    double limited_minutes; // of those, how many the speed limits of the axes and the extruder add
    double volume_mm3, grams;
    double bead_mm, travel_mm;
    int travels; // between paths
} Estimate;

// `seconds` may be NULL, or has room for the time at which each move ends.
Estimate estimate_toolpath(const Task *task, const Toolpath *toolpath, const Settings *settings, float *seconds);

// Warns of what the firmware would refuse or stumble over.
void warn_of_firmware_limits(const Task *task, const Toolpath *toolpath, const Settings *settings);

typedef struct {
    const Toolpath *toolpath;
    const Estimate *estimate;
    const Transform *placement; // may be NULL
    Bytes thumbnail;            // a PNG, or empty
} Print;

oc_status write_gcode(const Task *task, const Print *print, const Settings *settings, Writer *writer);
