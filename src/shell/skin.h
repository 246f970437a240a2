// The skin of a body.
#pragma once

#include "shell/shell.h"

// Marks with USE_UNWANTED what the bed and the mouths part from the outside: bores, recesses and a pot's inside.
void mark_insides(Arena *arena, const Mesh *solid, unsigned char *use);

// Tells whether some of a skin's contours would stand within others, or cross them.
bool is_tangled(const Task *task, const Mesh *skin, const Settings *settings);
