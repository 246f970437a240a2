#include "support/pictures.h"

#include "output/png.h"

#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

Picture white_patch(Arena *arena, int width, int height, int left, int top, int right, int bottom) {
    Picture picture = {width, height, NEW(arena, uint8_t, width * height)};
    for (int y = top; y < bottom; y++)
        for (int x = left; x < right; x++) picture.shades[y * width + x] = 255;
    return picture;
}

Bytes png_file(const Task *task, const Picture *picture) {
    int count = 3 * picture->width * picture->height;
    uint8_t *colours = NEW(task->arena, uint8_t, count);
    for (int i = 0; i < count; i++) colours[i] = picture->shades[i / 3];
    return png_encode(task, colours, picture->width, picture->height);
}

Bytes jpeg_file(Arena *arena, const Picture *picture, int orientation, bool is_progressive) {
    JOCTET exif[] = "Exif\0\0MM\0*\0\0\0\x08\0\1\x01\x12\0\3\0\0\0\1\0?\0\0";
    exif[25] = (JOCTET)orientation;
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct encoder = {.err = jpeg_std_error(&errors)};
    unsigned char *bytes = NULL;
    unsigned long size = 0;
    jpeg_create_compress(&encoder);
    jpeg_mem_dest(&encoder, &bytes, &size);
    encoder.image_width = (JDIMENSION)picture->width, encoder.image_height = (JDIMENSION)picture->height;
    encoder.input_components = 1, encoder.in_color_space = JCS_GRAYSCALE;
    jpeg_set_defaults(&encoder);
    if (is_progressive) jpeg_simple_progression(&encoder);
    jpeg_start_compress(&encoder, TRUE);
    jpeg_write_marker(&encoder, JPEG_APP0 + 1, exif, sizeof exif - 1);
    for (int y = 0; y < picture->height; y++)
        jpeg_write_scanlines(&encoder, &(JSAMPROW){picture->shades + y * picture->width}, 1);
    jpeg_finish_compress(&encoder);
    jpeg_destroy_compress(&encoder);
    Bytes file = {COPY(arena, char, bytes, size), size};
    free(bytes);
    return file;
}
