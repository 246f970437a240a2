// The Quite OK Image format (qoiformat.org), by its runs, small differences and plain colours. Its table of recent
// colours saves little on a shaded picture, and an encoder may leave it out.
#include "output/qoi.h"

#include <string.h>

enum { HEADER_SIZE = 14, END_SIZE = 8, LONGEST_RUN = 62 };
enum { TAG_DIFFERENCE = 0x40, TAG_LUMA = 0x80, TAG_RUN = 0xc0, TAG_COLOUR = 0xfe };

static uint8_t *put_size(uint8_t *out, int size) {
    for (int shift = 24; shift >= 0; shift -= 8) *out++ = (uint8_t)(size >> shift);
    return out;
}

static bool is_within(int value, int bias) { return value >= -bias && value < bias; }

static uint8_t *put_colour(uint8_t *out, const uint8_t *pixel, const uint8_t *last) {
    int red = pixel[0] - last[0], green = pixel[1] - last[1], blue = pixel[2] - last[2];
    if (is_within(red, 2) && is_within(green, 2) && is_within(blue, 2)) {
        *out++ = (uint8_t)(TAG_DIFFERENCE | (red + 2) << 4 | (green + 2) << 2 | (blue + 2));
    } else if (is_within(green, 32) && is_within(red - green, 8) && is_within(blue - green, 8)) {
        *out++ = (uint8_t)(TAG_LUMA | (green + 32));
        *out++ = (uint8_t)((red - green + 8) << 4 | (blue - green + 8));
    } else {
        *out++ = TAG_COLOUR;
        for (int i = 0; i < 3; i++) *out++ = pixel[i];
    }
    return out;
}

Bytes qoi_encode(Arena *arena, const uint8_t *pixels, int width, int height) {
    static const uint8_t MAGIC[] = {'q', 'o', 'i', 'f'}, BLACK[3] = {0};
    size_t count = (size_t)width * (size_t)height;
    uint8_t *file = NEW(arena, uint8_t, HEADER_SIZE + 4 * count + END_SIZE);
    memcpy(file, MAGIC, sizeof MAGIC);
    uint8_t *out = put_size(put_size(file + sizeof MAGIC, width), height);
    *out++ = 4; // channels, as PrusaSlicer gives them
    *out++ = 0; // sRGB
    const uint8_t *last = BLACK;
    for (size_t i = 0, run = 0; i < count; last = pixels + 3 * i++) {
        bool is_same = memcmp(pixels + 3 * i, last, 3) == 0;
        run += is_same;
        if (run && (!is_same || run == LONGEST_RUN || i + 1 == count)) *out++ = (uint8_t)(TAG_RUN | (run - 1)), run = 0;
        if (!is_same) out = put_colour(out, pixels + 3 * i, last);
    }
    out[END_SIZE - 1] = 1;
    return (Bytes){(const char *)file, (size_t)(out + END_SIZE - file)};
}
