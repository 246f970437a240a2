// Draws extrusion as solid beads.
#pragma once

#include "output/canvas.h"
#include "path/toolpath.h"

// Draws the bead of moves[1] to moves[count - 1], which starts at the tip of moves[0].
void draw_bead(Canvas *canvas, const Move *moves, int count, int paint);
