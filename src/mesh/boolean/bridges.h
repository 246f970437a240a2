// Makes faces of the loops that are left of a triangle.
#pragma once

#include "mesh/formats/soup.h"

typedef LIST(IntList) VertexLoops;

// The loops lie in a plane with this normal, and bound an area by the even-odd rule. Each outline becomes a face of
// the soup, which reaches its holes by bridges.
oc_status soup_add_loops(const Task *task, Soup *soup, const VertexLoops *loops, Vec3 normal, int64_t *work_left);
