// Pauses and speeds: the stage that makes a job of a finished toolpath. No earlier stage reads a speed, a flow or a
// temperature, so a change to one of those plans again only from here.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

// Turns whose middle lies above `from` and no higher than `to` take this long, as far as `min_speed` allows.
typedef struct {
    double from, to; // mm
    double seconds;
    double min_speed; // mm/s
} Slowing;

// All that lies below the height is finished; then the printer parks, waits this long and goes on by itself.
typedef struct {
    double height; // mm
    double seconds;
} DryingWait;

// What the material needs besides the settings. The lists may be in any order.
typedef struct {
    LIST(Slowing) slowings;
    LIST(DryingWait) waits;
} Drying;

// In each of these, `drying` may be NULL, and the result shares the moves that it is given where nothing changes them.

// Adds the pauses, and leaves out what a failed print has laid. It reads no speed or temperature, and reads flow and
// the meaning of E only where cartridge_ml is set. It reads only the waits of `drying`.
oc_status pause_toolpath(const Task *task, const Toolpath *planned, const Settings *settings, const Drying *drying,
                         Toolpath *paused);

// Sets each move's pace and flow, and the climates. The moves keep their places, so a replay holds for the result too.
Toolpath pace_toolpath(const Task *task, const Toolpath *paused, const Settings *settings, const Drying *drying);

// Both of those.
oc_status schedule_toolpath(const Task *task, const Toolpath *planned, const Settings *settings, const Drying *drying,
                            Toolpath *timed);

// Returns the settings for scheduling the supports' own print, to which the shell's heights do not apply.
Settings settings_for_supports(const Settings *settings);
