// Which stage a change of settings first affects.
#pragma once

#include "job.h"
#include "printer/setting.h"

// The first stage that reads a setting when placing makes no trial slices, and there is no cartridge to count.
Stage setting_first_stage(const Setting *setting);

// Returns the first stage whose value may differ, or STAGE_COUNT if the settings are the same. `tries_ways_up` says
// whether some model's `up` is auto.
Stage first_stage_changed(const Settings *before, const Settings *after, bool tries_ways_up);
