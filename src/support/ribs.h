// The beads of a support: in each layer a wall around it and ribs across it, as one closed tour.
#pragma once

#include "layers/elements.h"
#include "support/pieces.h"

// Adds the piece's elements, layer by layer, and their links. The caller sorts the list afterwards.
oc_status slice_piece(const Task *task, const Piece *piece, const Settings *settings, Elements *elements);
