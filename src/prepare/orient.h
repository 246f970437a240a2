// Searches for the best way up.
#pragma once

#include "prepare/place.h"
#include "prepare/stance.h"

typedef LIST(Stance) Stances;

// Returns the best few ways to stand a mesh, the best first and no two alike. Those that fit come first, then the
// stable, then the feasible, then those with the least support. `detail` is as for survey_mesh.
Stances best_stances(const Task *task, const Mesh *mesh, double detail, const Settings *settings);

// Replaces `turn` by the best, and lists the best few. It keeps the turn where that is as good.
oc_status choose_orientation(const Task *task, const Mesh *model, const Settings *settings, Transform *turn,
                             Orientations *orientations);
