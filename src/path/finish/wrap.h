// Lays a picture on the wall of each piece of a print.
#pragma once

#include "beads/picture.h"
#include "path/finish/phase.h"

enum { WRAP_SECTORS = 72 };

// One connected piece, seen as a sheet to draw on.
typedef struct {
    Vec3 foot, lean;                 // its axis: the place at z = 0, and the shift for each mm of height
    double bottom, top;              // mm: the heights that the picture spans
    double girth;                    // mm around it, or across it if it is open
    double around[WRAP_SECTORS + 1]; // the share of the girth up to each angle, from -X anticlockwise
    int facing;                      // 0 for a vessel; for an open sheet, 1 if its outside faces the viewer, else -1
} WrappedPiece;

typedef struct {
    const Settings *settings;
    const WrappedPiece **pieces; // for each element
    const Picture *picture;      // or NULL
    uint32_t *sums;              // of the shades above and left of each corner between pixels
} Wrapping;

Wrapping wrap_pieces(Arena *arena, const Elements *elements, const Phase *phases, const Settings *settings);

// Returns how light the picture is, or with `dark` how dark, from 0 to 1; it is 0 beside the picture. The value is the
// mean over a window `size` mm wide (x) and high (z). `along` is the share of the element that lies before p, going
// with its outside on the right.
double wrapped_shade(const Wrapping *wrapping, int element, Vec3 p, double along, Vec3 size, bool dark);
