// Puts the supports into the shell's paths: their outline, and the moments at which they are set in.
#pragma once

#include "support/pieces.h"

// The pieces that are set in at one moment.
typedef struct {
    Insert insert;      // its message is NULL if they stand there from the start
    const Move *before; // a move of the shell's paths
} Batch;

typedef LIST(Batch) Batches;

// Returns the outline, then the shell's paths, cut wherever a batch is set in. They refer to the batches.
Paths set_in_supports(const Task *task, const Paths *shell, const Pieces *pieces, const Batches *batches,
                      const HeightMap *room, const Settings *settings);
