// Turns a toolpath into G-code, and estimates its time and material.
#pragma once

#include "base/file.h"
#include "base/writer.h"
#include "path/toolpath.h"
#include "printer/settings.h"

typedef struct {
    double minutes;
    double volume_mm3, grams;
    double bead_mm, travel_mm;
    int travels; // between paths
} Estimate;

// `seconds` may be NULL, or has room for the time at which each move ends.
Estimate estimate_toolpath(const Task *task, const Toolpath *toolpath, const Settings *settings, float *seconds);

typedef struct {
    const Toolpath *toolpath;
    const Estimate *estimate;
    const Transform *placement;
    Bytes thumbnail; // a PNG, or empty
} Print;

oc_status write_gcode(const Task *task, const Print *print, const Settings *settings, Writer *writer);
