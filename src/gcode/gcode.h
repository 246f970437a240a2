// Turns a toolpath into G-code.
#pragma once

#include "base/file.h"
#include "base/writer.h"
#include "path/estimate.h"
#include "printer/settings.h"

// A picture for a printer's own screen.
typedef struct {
    int width, height;
    Bytes qoi;
} ScreenPicture;

typedef struct {
    const Toolpath *toolpath;
    const Estimate *estimate;
    const Transform *placement; // may be NULL
    Bytes thumbnail;            // a PNG, or empty
    LIST(ScreenPicture) screen_pictures;
} Print;

oc_status write_gcode(const Task *task, const Print *print, const Settings *settings, Writer *writer);
// Writes the same G-code within the archive that Bambu Lab's printers take.
oc_status write_gcode_3mf(const Task *task, const Print *print, const Settings *settings, Writer *writer);
