// Whether the shell stays on its feet while it is printed.
#pragma once

#include "check/overhang.h"

enum { COMPASS_POINTS = 12 };

// What something stands on, as how far that reaches in each direction of the compass.
typedef struct {
    double reach[COMPASS_POINTS];
} Feet;

Feet feet_none(void);
void feet_add(Feet *feet, Vec3 p);
// Returns how far p lies within the feet, seen from above; negative outside, and minus infinity with no feet.
double feet_margin(const Feet *feet, Vec3 p);

// Material that hangs together.
typedef struct {
    Vec3 moment; // the centre of mass, times the mass
    double mass;
    Feet feet;
} Body;

// Joins two of the disjoint sets, and the bodies that are stored at their names.
void bodies_join(int *sets, Body *bodies, int a, int b);
// Returns how far the centre of mass lies beyond the edge of the feet's beads; 0 with no feet or no mass.
double body_lean(const Body *body, const Settings *settings);

typedef struct {
    double mm;  // the most that any part of the print, as far as it is done, leans out past its feet
    Vec3 first; // where that first exceeds `lean_limit`
} Lean;

// When the print is `supported`, the spots that supports reach count as feet.
Lean measure_lean(const Task *task, const Elements *elements, const Need *need, bool supported,
                  const Settings *settings);

void warn_of_toppling(const Task *task, Lean lean, const Settings *settings);
