// The least time that lets a print stand, spent just where it is needed.
#pragma once

#include "collapse/collapse.h"
#include "path/schedule/schedule.h"

// Adds waits or slowings to `drying`, so that the coarsest mesh, times the corrections, gives `margin` at every stage.
// Returns false if slowing to min_print_speed, or adding cure_minutes, is not enough; `drying` is then the best found.
bool find_drying(const Task *task, const Toolpath *toolpath, const Settings *settings, bool by_waiting, double margin,
                 const double corrections[FALL_CAUSES], Drying *drying);
