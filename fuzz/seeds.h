// Generates the inputs that fuzzing starts from.
#pragma once

#include "base/file.h"

typedef LIST(Bytes) Seeds;

Seeds make_seeds(const Task *task, const char *target);
