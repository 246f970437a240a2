// Cuts a path into the legs that a thick wall repeats, bead beside bead.
#pragma once

#include "layers/elements.h"
#include "path/toolpath.h"

typedef enum {
    LEG_LAP,   // once around a contour, back to above its start
    LEG_OPEN,  // any other piece of wall
    LEG_LINK,  // from one element to another
    LEG_OTHER, // a fill or a base
} LegKind;

typedef struct {
    Moves moves; // the first only gives the start
    LegKind kind;
} Leg;

typedef LIST(Leg) Legs;

Legs cut_legs(Arena *arena, const Moves *path, const Elements *elements, double width);
