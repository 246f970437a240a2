// Every break of a finished toolpath: those between patches, and those that pauses add.
#pragma once

#include "order/breaks.h"
#include "path/toolpath.h"

// `between_patches` is what explain_breaks gave for this cover.
Breaks list_breaks(const Task *task, const Toolpath *toolpath, const Cover *cover, const Breaks *between_patches,
                   const Settings *settings);
