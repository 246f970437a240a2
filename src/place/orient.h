// Searches for the best way up.
#pragma once

#include "place/appraise.h"
#include "place/place.h"

typedef LIST(Appraisal) Appraisals;

// Returns the way to stand a mesh that a survey finds best. `detail` is as for survey_mesh.
Appraisal likeliest_orientation(const Task *task, const Mesh *mesh, double detail, const Settings *settings);

// Returns the best few ways, measured on real layers, the best first and no two alike. Those that fit come first, then
// the stable, then the feasible, then those with the least support, then those with the fewest paths. The mesh stays
// as it stands where that is as good.
Appraisals best_orientations(const Task *task, const Mesh *mesh, const Settings *settings);

// Replaces `turn` by the best, and lists the best few.
oc_status choose_orientation(const Task *task, const Mesh *model, const Settings *settings, Transform *turn,
                             Orientations *orientations);
