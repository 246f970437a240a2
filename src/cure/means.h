// The means of a cure, each searched for the least of it that gives a margin.
#pragma once

#include "job.h"

typedef struct {
    CureOption option; // if it does not work, the most that the means can do
    Settings settings;
    Drying drying;
    Stage first;  // that it changes
    double moved; // how far it moves the wall's faces, in bead widths
} Treatment;

// The plan has its prediction.
Treatment find_treatment(const Task *task, const Plan *plan, CureMeans means, double margin);

// A wall that is printed as drawn has the model's thickness, which no setting changes.
bool can_thicken(const Plan *plan);
