// How a stage of the print answers to its own weight.
#pragma once

#include "collapse/structure.h"

typedef enum { FALL_BUCKLING, FALL_YIELD, FALL_CAUSES } FallCause;

// A margin is how many times its own weight a print could carry. Past this one, it is of no interest.
#define MAX_MARGIN 100.0

typedef struct {
    const char *failure;         // why there is no answer, as a clause; NULL if there is one
    double margins[FALL_CAUSES]; // MAX_MARGIN for a cause that the material has no value for
    double roughness; // the most that the buckling mode changes along one edge, as a share of its greatest movement
    // For each node.
    double *usage[FALL_CAUSES]; // 1 / its own margin; in buckling, the print's times the node's share of the movement
    Vec3 *shapes[FALL_CAUSES];  // the buckling mode, and the settling under the load in mm
} Response;

// Loads the structure with its `volumes`. The material is that of the settings, at each node's age.
Response load_structure(const Task *task, const Structure *structure, const Settings *settings);
// The same, but finds only the settling and the stresses.
Response settle_structure(const Task *task, const Structure *structure, const Settings *settings);
