// The shapes of the test prints, each sized from the printer's bead.
#pragma once

#include "layers/elements.h"
#include "printer/settings.h"

typedef struct {
    Elements elements;        // one to a layer, about X = Y = 0; not yet measured or linked
    const char *instructions; // how to read the print
    bool curved;
} Specimen;

// Five walls side by side, fed from too little to too much.
oc_status flow_specimen(const Task *task, const Settings *settings, Specimen *specimen);
// A ring whose layers bend into five ridges, each steeper than the last, up to the slope limit.
oc_status slope_specimen(const Task *task, const Settings *settings, Specimen *specimen);
// These two are meant to fall. A straight wall buckles, at a height that tells the stiffness.
oc_status wall_specimen(const Task *task, const Settings *settings, Specimen *specimen);
// A cone on its narrow end loads its foot ever faster, so that even stiff clay yields within the printer's height.
oc_status cone_specimen(const Task *task, const Settings *settings, Specimen *specimen);
// A bowl that flares in six bands, each further out over the layer below than the last.
oc_status overhang_specimen(const Task *task, const Settings *settings, Specimen *specimen);
