// Patterns that move or swell the wall's bead without breaking it.
#pragma once

#include "beads/textures.h"
#include "layers/elements.h"
#include "path/toolpath.h"

oc_status add_textures(const Task *task, const Elements *elements, const Settings *settings, Paths *paths);
