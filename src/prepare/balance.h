// Whether the shell stays on its feet while it is printed.
#pragma once

#include "prepare/overhang.h"

enum { COMPASS_POINTS = 12 };

// What something stands on, as how far that reaches in each direction of the compass.
typedef struct {
    double reach[COMPASS_POINTS];
} Feet;

Feet feet_none(void);
void feet_add(Feet *feet, Vec3 p);
// Returns how far p lies within the feet, seen from above; negative outside, and minus infinity with no feet.
double feet_margin(const Feet *feet, Vec3 p);

// Warns when a part of the print, as far as it is done, leans out past its feet by more than `lean_limit`.
// With the setting `supports`, the spots that they reach count as feet.
void warn_of_toppling(const Task *task, const Elements *elements, const Need *need, const Settings *settings);
