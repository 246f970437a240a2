// Teeth: the last layer or two of a ragged rim, which fall into pieces that would each cost a path.
#pragma once

#include "layers/elements.h"

// Leaves them out of a drawn wall, with a notice.
void drop_teeth(const Task *task, const ShellPart *part, const Settings *settings, Elements *elements);
