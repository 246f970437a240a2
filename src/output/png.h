// Packs pixels as PNG.
#pragma once

#include "base/file.h"

#include <stdint.h>

// `pixels` holds red, green and blue for each, row by row from the top.
Bytes png_encode(const Task *task, const uint8_t *pixels, int width, int height);
