// The targets and seeds for what a piece is designed from: pots, drawings, pictures and projects.
#pragma once

#include "seeds.h"
#include "targets.h"

const char *run_svg(oc_context *context, Bytes input);
const char *run_picture(oc_context *context, Bytes input);
// The input is a whole project, or else its list, which is then packed with a pot and a picture.
const char *run_project(oc_context *context, Bytes input);

// Adds none for another target.
void add_design_seeds(const Task *task, const char *target, Seeds *seeds);
