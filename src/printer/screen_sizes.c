// Reads sizes such as 16x16 313x173.
#include "printer/screen_sizes.h"

#include <stdlib.h>
#include <string.h>

oc_status read_screen_sizes(const Task *task, const Settings *settings, ScreenSizes *sizes) {
    *sizes = (ScreenSizes){0};
    const char *text = settings->screen_thumbnails;
    for (char *end; *(text += strspn(text, ", ")); text = end) {
        long width = strtol(text, &end, 10), height = *end == 'x' || *end == 'X' ? strtol(end + 1, &end, 10) : 0;
        if (sizes->count == MAX_SCREEN_PICTURES || width < 1 || height < 1 || width > LARGEST_SCREEN_PICTURE ||
            height > LARGEST_SCREEN_PICTURE)
            return FAIL(task, OC_ERROR_USAGE,
                        "screen_thumbnails must be up to %d sizes such as 220x124, none over %d pixels, not \"%.40s\"",
                        MAX_SCREEN_PICTURES, LARGEST_SCREEN_PICTURE, settings->screen_thumbnails);
        sizes->widths[sizes->count] = (int)width;
        sizes->heights[sizes->count++] = (int)height;
    }
    return OC_OK;
}
