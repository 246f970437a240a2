// Cuts a project's negative parts out of its other parts, so that all later stages see only what is left.
#pragma once

#include "mesh/formats/soup.h"

typedef LIST(Mesh) Volumes;

// The volumes are repaired meshes. Adds what is left of `solids` to the soup. All of one file share `work_left`.
oc_status subtract_volumes(const Task *task, const Volumes *solids, const Volumes *negatives, int64_t *work_left,
                           Soup *soup);
