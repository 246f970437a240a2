// Judges one way up on real layers, which takes far longer than an appraisal.
#pragma once

#include "place/appraise.h"

// Counts the paths with flat layers, and replaces its estimates of support and lean by measurements.
// The paths stay 0 where the mesh cannot be sliced.
void trial_slice(const Task *task, const Mesh *mesh, const Settings *settings, Appraisal *appraisal);
