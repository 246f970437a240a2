// Walls whose top rim is given by a formula or by a list of heights.
#pragma once

#include "shapes.h"

enum { RIM_WAVES = 3 };

// A tube at the origin. At angle a its rim stands at height + the sum of rise x cos(lobes x a + phase).
typedef struct {
    double radius, height;
    struct {
        int lobes;
        double rise, phase;
    } waves[RIM_WAVES];
    double flare; // mm more radius for each mm of height
    int rows;     // of quads; 0 for 12
} WavyTube;

Mesh wavy_tube(const Task *task, WavyTube tube);

// An upright wall under a line of straight pieces.
Mesh wall_under(const Task *task, const Vec3 *rim, int count);
