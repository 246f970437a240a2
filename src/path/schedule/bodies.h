// The bodies of a print: sets of pieces whose boxes touch, seen from above. No bead of one rests on another.
#pragma once

#include "path/schedule/pieces.h"

typedef struct {
    // For each piece, the first layer in which its body rises above the height, or INT_MAX. A curved body gets there
    // some layers before a flat one beside it.
    int *layers;
    double gap; // mm between the two nearest; infinite if there is one
} PieceBodies;

PieceBodies find_bodies(Arena *arena, const PathPieces *pieces, double height, const Settings *settings);
