// A picture to wrap around the wall, in shades of grey.
#pragma once

#include "base/file.h"

enum {
    MAX_PICTURE_BYTES = 128 << 20,
    MAX_PICTURE_PIXELS = 64000000, // more than a phone's camera gives
    MAX_KEPT_SIDE = 2048,          // pixels; finer than the layers of any print
};

typedef struct Picture {
    int width, height;
    uint8_t *shades; // row by row from the top; 255 is white
} Picture;

// Reads PNG or JPEG, stands it upright, and shrinks it to MAX_KEPT_SIDE.
oc_status picture_read(const Task *task, Bytes bytes, Picture *picture);
