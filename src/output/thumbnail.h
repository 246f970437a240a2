// A small picture of a print, for hosts and printers' screens.
#pragma once

#include "path/toolpath.h"
#include "printer/settings.h"

enum { THUMBNAIL_SIZE = 300 }; // pixels, across and down

// Returns red, green and blue for each pixel, row by row from the top. The edges are bare backdrop.
const uint8_t *draw_thumbnail(const Task *task, const Toolpath *toolpath, const Settings *settings);
