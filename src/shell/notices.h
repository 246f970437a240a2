// Tells the user how the solids were read.
#pragma once

#include "shell/shell.h"

void announce_readings(const Task *task, const Shell *shell, const Settings *settings);
