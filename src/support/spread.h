// Finds the supports places of their own to be printed in.
#pragma once

#include "support/support.h"

// Sets the shift of each piece that is set in at a pause, and that stands too near another for the nozzle to pass
// between them. A piece for which the bed has no free place stays.
void spread_pieces(SupportPiece *pieces, int count, const Settings *settings);
