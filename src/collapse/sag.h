// How far the beads move after they are laid.
#pragma once

#include "collapse/collapse.h"

typedef struct {
    const char *failure; // as in a Response
    Structure structure; // of the finished print
    Vec3 *shifts;        // for each of its nodes, mm
} Settling;

// The print must have walls, and the settings a stiffness.
Settling predict_settling(const Task *task, const Toolpath *toolpath, const Settings *settings);

static inline Vec3 settling_at(const Settling *settling, Vec3 p) {
    MeshPlace place = structure_place(&settling->structure, p);
    return place_vector(&place, settling->shifts);
}
