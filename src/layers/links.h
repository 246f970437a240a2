// Finds which elements of neighbouring layers the surface connects.
#pragma once

#include "geometry/isolines.h"
#include "layers/elements.h"

// Every level must be traced. Its lines are the elements from first_element[level] on.
void link_elements(const Task *task, const Levels *levels, const int *first_element, Elements *elements);
