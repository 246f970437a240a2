// Makes picture files.
#pragma once

#include "beads/picture.h"

// A black picture with a white rectangle, whose edges are given in pixels.
Picture white_patch(Arena *arena, int width, int height, int left, int top, int right, int bottom);

Bytes png_file(const Task *task, const Picture *picture);
// `orientation` is Exif's, from 1 to 8.
Bytes jpeg_file(Arena *arena, const Picture *picture, int orientation, bool is_progressive);
