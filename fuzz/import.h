// The target and the seeds for other slicers' profiles.
#pragma once

#include "seeds.h"
#include "targets.h"

const char *run_import(oc_context *context, Bytes input);
// Adds none for another target.
void add_import_seeds(const Task *task, const char *target, Seeds *seeds);
