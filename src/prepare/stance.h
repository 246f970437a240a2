// Estimates from a survey how a model would print one way up.
#pragma once

#include "prepare/survey.h"

typedef struct {
    Vec3 up;
    Transform turn;     // that stands it so, spun about Z to fit where that helps
    double support_mm3; // of space beneath what needs support
    double blocked_mm2; // of what needs support, but has the model beneath it
    double contact_mm;  // of first-layer bead on the bed
    double room;        // the factor by which it could grow; under 1 when it does not fit
    bool feasible;      // next to nothing is blocked
    bool stable;        // with its supports, it stays up as it grows, and on a bed that leans a little
} Stance;

// With the setting `height`, the room is for the model at that height.
Stance appraise_stance(Arena *scratch, const Survey *survey, Vec3 up, const Settings *settings);
