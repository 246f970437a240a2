// Shells drawn by chance, about 100 mm across.
#pragma once

#include "mesh/mesh.h"

// Leaning rods that merge and part: forks, arches, near misses, caps and ends in mid-air.
Mesh random_thicket(const Task *task, uint64_t *seed);

// A whole tube or part of one, with a swelling wall and a ragged rim.
Mesh random_collar(const Task *task, uint64_t *seed);
