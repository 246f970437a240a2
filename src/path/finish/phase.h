// Where a texture's crests fall on each element.
#pragma once

#include "layers/elements.h"
#include "printer/settings.h"

// At `arc` mm along its element, the texture has gone through start + rate * arc waves.
typedef struct {
    double start, rate; // a contour holds a whole number of waves
    int side;           // 1 when the wall's outside is on the element's right, else -1
    int above;          // layers between the element and its rim
} Phase;

// Each element carries on the crests of the one that it stands on.
Phase *find_phases(Arena *arena, const Elements *elements, const Settings *settings);

// Returns the direction of the element's right side, rounded off over a bead's width.
Vec3 rounded_right(const Element *element, double arc, double width);
