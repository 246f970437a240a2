// Shapes the supports, and decides when each is set in.
#pragma once

#include "prepare/headroom.h"

typedef struct {
    Relief top;     // the highest top for a bead centred on each node; 0 outside, and all along the lattice's edge
    int first_bead; // it is set in before this bead of the shell
} Piece;

typedef LIST(Piece) Pieces;

// Returns pieces in the order in which they are set in.
Pieces shape_pieces(const Task *task, const Need *need, const Relief *room, const Settings *settings);

// Returns the pieces as closed solids.
Mesh pieces_body(const Task *task, const Pieces *pieces, const Settings *settings);
