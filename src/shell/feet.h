// How a solid meets the bed.
#pragma once

#include "shell/shell.h"

// Sets `floor`, `foot` and `raised`.
void read_wall_foot(const Task *task, const Mesh *solid, const Settings *settings, ShellPart *part);

// Sets `drains`, `foot` and `raised`.
void read_body_foot(const Task *task, const Mesh *solid, const Settings *settings, ShellPart *part);
