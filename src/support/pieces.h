// Shapes the supports, and decides when each is set in.
#pragma once

#include "support/headroom.h"

typedef struct {
    HeightMap top;  // the highest top for a bead centred on each node; 0 outside, and all along the lattice's edge
    int first_bead; // it is set in before this bead of the shell
} Piece;

typedef LIST(Piece) Pieces;

// Returns pieces in the order in which they are set in.
Pieces shape_pieces(const Task *task, const Need *need, const HeightMap *room, const Settings *settings);

// Returns the pieces as closed solids.
Mesh pieces_body(const Task *task, const Pieces *pieces, const Settings *settings);
