// The bridge to Clipper, by Angus Johnson. It is C++, so no jump may cross it: its results are on the heap.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Polygons one after another, in whole numbers.
typedef struct {
    int64_t *xy;
    int *counts; // of each polygon's points
    int polygon_count;
} ClipShape;

typedef enum { CLIP_UNION, CLIP_DIFFERENCE, CLIP_INTERSECTION, CLIP_REGIONS, CLIP_OFFSET } ClipOperation;

typedef struct {
    ClipOperation operation; // CLIP_REGIONS is a union in which each outline is followed by its holes
    ClipShape a, b;
    double offset, tolerance;
} ClipRequest;

// Returns false when memory is short. Free both of the result's arrays either way.
bool clip_run(const ClipRequest *request, ClipShape *result);

#ifdef __cplusplus
}
#endif
