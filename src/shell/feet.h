// How a solid meets the bed.
#pragma once

#include "shell/shell.h"

// Sets `floor`, `foot` and `raised`.
void read_wall_foot(const Task *task, const Mesh *solid, const Settings *settings, ShellPart *part);

// Tells whether only the bed closes it, so that it was drawn as a surface.
bool is_bottomless(const Mesh *solid);

// Tells whether most of a solid is a plate on the bed, with something standing on it. Needs the foot as a wall's.
bool is_mostly_plate(const Mesh *solid, const ShellPart *part, const Settings *settings);

// Sets `drains`, `foot` and `raised`.
void read_body_foot(const Task *task, const Mesh *solid, const Settings *settings, ShellPart *part);
