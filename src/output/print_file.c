// The print is drawn once, and that picture is fitted to each size that a screen wants.
#include "output/print_file.h"

#include "output/png.h"
#include "output/qoi.h"
#include "output/thumbnail.h"
#include "printer/screen_sizes.h"

typedef struct {
    int first, end;
} PixelSpan;

// Returns the thumbnail's rows or columns that one of a picture covers. Past its edge, the edge goes on.
static PixelSpan covered(int index, int count, int side) {
    double scale = (double)THUMBNAIL_SIZE / side, start = (index - (count - side) / 2.0) * scale;
    int first = (int)clamp(start, 0, THUMBNAIL_SIZE - 1);
    return (PixelSpan){first, (int)clamp(start + scale, first + 1, THUMBNAIL_SIZE)};
}

static Bytes draw_for_screen(Arena *arena, const uint8_t *thumbnail, int width, int height) {
    uint8_t *pixels = NEW(arena, uint8_t, 3 * width * height), *out = pixels;
    int side = min_int(width, height);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            PixelSpan rows = covered(y, height, side), columns = covered(x, width, side);
            int sums[3] = {0}, count = (rows.end - rows.first) * (columns.end - columns.first);
            for (int row = rows.first; row < rows.end; row++)
                for (int column = columns.first; column < columns.end; column++)
                    for (int k = 0; k < 3; k++) sums[k] += thumbnail[3 * (row * THUMBNAIL_SIZE + column) + k];
            for (int k = 0; k < 3; k++) *out++ = (uint8_t)(sums[k] / max_int(count, 1));
        }
    return qoi_encode(arena, pixels, width, height);
}

static oc_status add_pictures(const Task *task, Print *print, const Settings *settings) {
    ScreenSizes sizes;
    TRY(read_screen_sizes(task, settings, &sizes));
    const uint8_t *pixels = draw_thumbnail(task, print->toolpath, settings);
    print->thumbnail = png_encode(task, pixels, THUMBNAIL_SIZE, THUMBNAIL_SIZE);
    for (int i = 0; i < sizes.count; i++) {
        int width = sizes.widths[i], height = sizes.heights[i];
        ScreenPicture picture = {width, height, draw_for_screen(task->arena, pixels, width, height)};
        PUSH(task->arena, print->screen_pictures, picture);
    }
    return OC_OK;
}

oc_status write_print_file(const Task *task, Print print, const Settings *settings, bool is_packed, Writer *writer) {
    if (settings->thumbnail) TRY(add_pictures(task, &print, settings));
    return (is_packed ? write_gcode_3mf : write_gcode)(task, &print, settings, writer);
}
