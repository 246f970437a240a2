// Packs pixels as QOI, which Prusa's screens read.
#pragma once

#include "base/file.h"

// `pixels` holds red, green and blue for each, row by row from the top.
Bytes qoi_encode(Arena *arena, const uint8_t *pixels, int width, int height);
