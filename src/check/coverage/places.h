// Gathers samples into places.
#pragma once

#include "check/coverage/coverage.h"

typedef struct {
    Vec3 at;
    double size;     // as in Difference
    double material; // mm³ that it stands for
} StraySample;

typedef LIST(StraySample) StraySamples;

// Samples within about `gap` mm of each other are one place. Places under `smallest` are dropped.
Differences gather_places(Arena *arena, Arena *scratch, const StraySamples *samples, double gap, double smallest);
