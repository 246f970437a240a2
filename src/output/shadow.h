// Soft shadows, from a blurred view of the scene as a light sees it.
#pragma once

#include "output/canvas.h"

typedef struct {
    Camera camera;
    int size;
    float *cover, *depth, *depth_squared; // each averaged over the blur
    double slack_mm;                      // an obstacle nearer than this casts little shadow
} Shadow;

// The canvas is square. `blur` counts its samples.
Shadow shadow_new(Arena *arena, const Canvas *from_light, int blur);

// Returns the share of the light that reaches p, from 0 to 1.
double shadow_light_at(const Shadow *shadow, Vec3 p);
