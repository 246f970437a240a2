// Walls that are made by sweeping an outline upward, for the tests of collapse.
#pragma once

#include "job.h"

typedef enum { OUTLINE_STRAIGHT, OUTLINE_HALF_CIRCLE, OUTLINE_CIRCLE, OUTLINE_SQUARE } WallOutline;

typedef struct {
    WallOutline outline;
    double size, height; // mm: its length, diameter or side at the foot
    double corner;       // mm: the radius of a square's corners
    double flare;        // the share by which its size has grown at the top
    double wave;         // mm: how far it swings to each side
    int waves;
} SweptWall;

// A SheetPoint whose data is a SweptWall. `u` runs evenly along the outline.
Vec3 swept_point(double u, double v, const void *data);
Mesh swept_mesh(const Task *task, SweptWall wall);

// The reference clay rig on a large bed, with flat layers and this bead.
Settings bead_rig(double width, double layer);

// Fails the test if the wall cannot be printed.
Plan swept_plan(const Task *task, SweptWall wall, const Settings *settings);
