// Searches for the best way up.
#pragma once

#include "place/appraise.h"
#include "place/place.h"
#include "printer/job_settings.h"

typedef LIST(Appraisal) Appraisals;

// Returns the most that a model is enlarged for shrinkage along any axis. Which of its own that is depends on the way
// up.
static inline double wet_growth(const Settings *settings) {
    return max(wet_factors(settings).x, wet_factors(settings).z);
}

// Returns the best few ways, measured on real layers, the best first and no two alike. Those that fit come first, then
// the stable, then the feasible, then those with the least support, then those with the fewest paths. The mesh stays
// as it stands where that is as good, or is its foot.
Appraisals best_orientations(const Task *task, const Mesh *mesh, const Settings *settings);

// Replaces `turn` by the best, and lists the best few.
oc_status choose_orientation(const Task *task, const Mesh *model, const Settings *settings, Transform *turn,
                             Orientations *orientations);
