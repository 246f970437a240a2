// What decides how layers may bend: the uneven rims, as a few hundred samples, and the parts that are level already.
#pragma once

#include "curve/envelope.h"
#include "geometry/rims.h"

// How the level runs from one sample to the next. Rising and falling both allow it to stay level.
typedef enum { FALLS = -1, STAYS = 0, RISES = 1 } Sense;

typedef struct {
    Vec3 at;
    int next, previous; // samples
    int point;          // its place in its rim
    Sense sense;        // in flat layers
    bool on_top;        // the surface lies beneath it
} Sample;

typedef struct {
    Rim rim;
    int first, count; // its samples
    double fall;      // the mean of rim_fall
    bool one_sided;   // the surface lies beneath it all along, or above it all along
} Loop;

typedef struct {
    Mesh mesh; // the surface, with long rim edges split
    int rim_count;
    LIST(Loop) loops;
    LIST(Sample) samples;
    Anchors held;  // level rims and level faces, which keep their flat layers
    bool *is_held; // for each vertex
} Outline;

// There are no loops when every rim is level; nothing else is then filled in.
Outline find_outline(const Task *task, const Mesh *surface, const Limits *limits);
