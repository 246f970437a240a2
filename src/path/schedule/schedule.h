// Pauses and speeds: the stage that makes a job of a finished toolpath. No earlier stage reads a speed, a flow or a
// temperature, so a change to one of those plans again only from here.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

// Turns whose middle lies above `from` and no higher than `to` take this long, as far as `min_speed` allows.
typedef struct {
    double from, to;  // mm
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

// Sets each move's pace and flow, leaves out what a failed print has laid, and adds the pauses. `drying` may be NULL.
// `timed` shares the moves of `planned` where nothing changes them.
oc_status schedule_toolpath(const Task *task, const Toolpath *planned, const Settings *settings, const Drying *drying,
                            Toolpath *timed);

// The same for the supports' own print, to which the shell's heights do not apply. It may be empty.
oc_status schedule_supports(const Task *task, const Toolpath *planned, const Settings *settings, Toolpath *timed);
