// Turns a toolpath into G-code.
#pragma once

#include "base/file.h"
#include "base/writer.h"
#include "path/estimate.h"
#include "printer/settings.h"

typedef struct {
    const Toolpath *toolpath;
    const Estimate *estimate;
    const Transform *placement; // may be NULL
    Bytes thumbnail;            // a PNG, or empty
} Print;

oc_status write_gcode(const Task *task, const Print *print, const Settings *settings, Writer *writer);
