// The sizes of the pictures that a printer's screen wants.
#pragma once

#include "printer/settings.h"

enum { MAX_SCREEN_PICTURES = 8, LARGEST_SCREEN_PICTURE = 1024 };

typedef struct {
    int count;
    int widths[MAX_SCREEN_PICTURES], heights[MAX_SCREEN_PICTURES]; // in pixels
} ScreenSizes;

// Reads the setting screen_thumbnails.
oc_status read_screen_sizes(const Task *task, const Settings *settings, ScreenSizes *sizes);
