// The skin of a body.
#pragma once

#include "shell/shell.h"

// Marks with USE_UNWANTED what the bed and the mouths part from the outside: bores, recesses and a pot's inside.
void mark_insides(Arena *arena, const Mesh *solid, unsigned char *use);

// Tells whether a skin still goes round holes, so that some of its contours would stand within others.
bool has_holes(const Task *task, const Mesh *skin, const Settings *settings);
