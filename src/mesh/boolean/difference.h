// One mesh less another. Inside is told by the even-odd rule, so winding does not matter.
#pragma once

#include "mesh/boolean/crossings.h"

// Both meshes are connected, and `tool` is closed. A closed mesh stays closed; an open one only loses what lies within
// the tool. The result is connected, and wound anyhow. `is_decided` is false if the two are not in general position.
oc_status mesh_difference(const Task *task, const Mesh *mesh, const Mesh *tool, int64_t *work_left, Mesh *rest,
                          bool *is_decided);
