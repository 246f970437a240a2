// The limits that firmware sets on a toolpath.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

// Warns of what the firmware would refuse or stumble over.
void warn_of_firmware_limits(const Task *task, const Toolpath *toolpath, const Settings *settings);
