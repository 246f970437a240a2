// Decodes pictures with libpng and libjpeg. Their state is not arena memory, so each decoder runs under task_run and
// is closed outside it.
#include "beads/picture.h"

#include "geometry/vec.h"

#include <stdio.h>
#include <string.h>

#include <jerror.h>
#include <jpeglib.h>
#include <png.h>

enum { WHITE = 255, MAX_JPEG_SCANS = 100, UPRIGHT = 1 };

static oc_status admit_size(const Task *task, double width, double height) {
    if (width * height <= MAX_PICTURE_PIXELS) return OC_OK;
    return FAIL(
        task, OC_ERROR_LIMIT,
        "the picture is %.0f × %.0f pixels, past the limit of %d million; shrink it to about %d on its longer side",
        width, height, MAX_PICTURE_PIXELS / 1000000, MAX_KEPT_SIDE);
}

static oc_status fail_to_decode(const Task *task, const char *kind, const char *reason, bool lacks_memory) {
    if (lacks_memory) return FAIL(task, OC_ERROR_MEMORY, "out of memory; close other programs");
    return FAIL(task, OC_ERROR_FORMAT, "the %s picture cannot be read (%s); save it again", kind, reason);
}

// ---- PNG

typedef struct {
    png_image image;
    Bytes bytes;
    Picture *picture;
} PngReading;

// What is clear takes black or white, whichever the drawing stands out from.
static void remove_alpha(uint8_t *pixels, size_t count) {
    double lightness = 0;
    for (size_t i = 0; i < count; i++) lightness += (2 * pixels[2 * i] - WHITE) * pixels[2 * i + 1];
    int backdrop = lightness > 0 ? 0 : WHITE;
    for (size_t i = 0; i < count; i++)
        pixels[i] = (uint8_t)((pixels[2 * i] * pixels[2 * i + 1] + backdrop * (WHITE - pixels[2 * i + 1])) / WHITE);
}

static oc_status decode_png(const Task *task, void *data) {
    PngReading *reading = data;
    png_image *image = &reading->image;
    if (png_image_begin_read_from_memory(image, reading->bytes.at, reading->bytes.size)) {
        TRY(admit_size(task, image->width, image->height));
        image->format = PNG_FORMAT_GA;
        image->flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
        size_t count = (size_t)image->width * image->height;
        *reading->picture = (Picture){(int)image->width, (int)image->height, NEW(task->arena, uint8_t, 2 * count)};
        if (png_image_finish_read(image, NULL, reading->picture->shades, 0, NULL)) {
            remove_alpha(reading->picture->shades, count);
            return OC_OK;
        }
    }
    return fail_to_decode(task, "PNG", image->message, strstr(image->message, "memory"));
}

static oc_status read_png(const Task *task, Bytes bytes, Picture *picture) {
    PngReading reading = {{.version = PNG_IMAGE_VERSION}, bytes, picture};
    oc_status status = task_run(task, decode_png, &reading);
    png_image_free(&reading.image);
    return status;
}

// ---- JPEG

typedef struct {
    struct jpeg_decompress_struct decoder;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
    Bytes bytes;
    Picture *picture;
    int orientation;
} JpegReading;

static void on_jpeg_error(j_common_ptr decoder) { longjmp(((JpegReading *)decoder)->escape, 1); }

// The library would paint the missing part of a cut-off picture grey.
static void on_jpeg_message(j_common_ptr decoder, int level) {
    int code = decoder->err->msg_code;
    if (level < 0 && (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER)) on_jpeg_error(decoder);
}

// Each scan of a progressive picture costs a pass over all of it, and real ones have about ten.
static void on_jpeg_progress(j_common_ptr decoder) {
    if (((j_decompress_ptr)decoder)->input_scan_number <= MAX_JPEG_SCANS) return;
    decoder->err->msg_code = JERR_NOTIMPL;
    on_jpeg_error(decoder);
}

// Returns 0 past the end.
static size_t tiff_number(Bytes tiff, size_t at, size_t length) {
    size_t number = 0;
    for (size_t i = 0; at < tiff.size && length <= tiff.size - at && i < length; i++)
        number = number << 8 | (uint8_t)tiff.at[at + (tiff.at[0] == 'I' ? length - 1 - i : i)];
    return number;
}

// A camera that is held on its side leaves the pixels so, and says how to turn them.
static int exif_orientation(jpeg_saved_marker_ptr marker) {
    enum { HEADING = 6, ENTRY_SIZE = 12, ORIENTATION_TAG = 0x112 };
    for (; marker; marker = marker->next) {
        if (marker->data_length < HEADING || memcmp(marker->data, "Exif\0", HEADING) != 0) continue;
        Bytes tiff = {(const char *)marker->data + HEADING, marker->data_length - HEADING};
        size_t at = tiff_number(tiff, 4, 4), count = tiff_number(tiff, at, 2);
        for (at += 2; count; count--, at += ENTRY_SIZE)
            if (tiff_number(tiff, at, 2) == ORIENTATION_TAG) return (int)tiff_number(tiff, at + 8, 2);
    }
    return UPRIGHT;
}

static void read_jpeg_rows(const Task *task, struct jpeg_decompress_struct *decoder, Picture *picture) {
    int width = (int)decoder->output_width, height = (int)decoder->output_height;
    *picture = (Picture){width, height, NEW(task->arena, uint8_t, width * height)};
    JSAMPROW row = NEW(task->arena, JSAMPLE, width * decoder->output_components);
    for (uint8_t *shade = picture->shades; decoder->output_scanline < decoder->output_height;) {
        jpeg_read_scanlines(decoder, &row, 1);
        for (int x = 0; x < width; x++) {
            const JSAMPLE *p = row + x * decoder->output_components; // CMYK is stored with 255 for no ink
            *shade++ =
                decoder->output_components == 1 ? *p : (uint8_t)((3 * p[0] + 6 * p[1] + p[2]) * p[3] / (10 * WHITE));
        }
    }
}

static oc_status decode_jpeg(const Task *task, void *data) {
    JpegReading *reading = data;
    struct jpeg_decompress_struct *decoder = &reading->decoder;
    if (setjmp(reading->escape)) {
        char reason[JMSG_LENGTH_MAX];
        reading->errors.format_message((j_common_ptr)decoder, reason);
        return fail_to_decode(task, "JPEG", reason, reading->errors.msg_code == JERR_OUT_OF_MEMORY);
    }
    jpeg_create_decompress(decoder);
    decoder->progress = &reading->progress;
    jpeg_mem_src(decoder, (const unsigned char *)reading->bytes.at, reading->bytes.size);
    jpeg_save_markers(decoder, JPEG_APP0 + 1, UINT16_MAX);
    jpeg_read_header(decoder, TRUE);
    TRY(admit_size(task, decoder->image_width, decoder->image_height));
    reading->orientation = exif_orientation(decoder->marker_list);
    decoder->out_color_space = decoder->num_components == 4 ? JCS_CMYK : JCS_GRAYSCALE;
    jpeg_start_decompress(decoder);
    read_jpeg_rows(task, decoder, reading->picture);
    return OC_OK;
}

static oc_status read_jpeg(const Task *task, Bytes bytes, Picture *picture, int *orientation) {
    JpegReading reading = {.progress.progress_monitor = on_jpeg_progress, .bytes = bytes, .picture = picture};
    reading.decoder.err = jpeg_std_error(&reading.errors);
    reading.errors.error_exit = on_jpeg_error;
    reading.errors.emit_message = on_jpeg_message;
    oc_status status = task_run(task, decode_jpeg, &reading);
    jpeg_destroy_decompress(&reading.decoder);
    *orientation = reading.orientation;
    return status;
}

// ---- Either

static uint8_t mean_of_block(const Picture *picture, int left, int top, int size) {
    int right = min_int(left + size, picture->width), bottom = min_int(top + size, picture->height);
    double sum = 0;
    for (int y = top; y < bottom; y++)
        for (int x = left; x < right; x++) sum += picture->shades[y * picture->width + x];
    return (uint8_t)lround(sum / ((right - left) * (bottom - top)));
}

// Exif's orientations: from 5 on, rows become columns; 2, 3, 7 and 8 reverse the rows; 3, 4, 6 and 7 their order.
static Picture shrunk_upright(Arena *arena, const Picture *whole, int orientation) {
    int block = 1 + (max_int(whole->width, whole->height) - 1) / MAX_KEPT_SIDE;
    int columns = 1 + (whole->width - 1) / block, rows = 1 + (whole->height - 1) / block;
    bool swaps = orientation >= 5 && orientation <= 8;
    bool flips_x = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
    bool flips_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    Picture kept = {swaps ? rows : columns, swaps ? columns : rows, NEW(arena, uint8_t, columns * rows)};
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++) {
            int x = flips_x ? columns - 1 - column : column, y = flips_y ? rows - 1 - row : row;
            kept.shades[swaps ? x * rows + y : y * columns + x] =
                mean_of_block(whole, column * block, row * block, block);
        }
    return kept;
}

static bool starts_with(Bytes bytes, const char *signature) {
    return bytes.size >= strlen(signature) && memcmp(bytes.at, signature, strlen(signature)) == 0;
}

oc_status picture_read(const Task *task, Bytes bytes, Picture *picture) {
    if (bytes.size > MAX_PICTURE_BYTES)
        return FAIL(task, OC_ERROR_LIMIT, "the picture is larger than the limit of %d MiB; shrink it",
                    MAX_PICTURE_BYTES >> 20);
    bool is_png = starts_with(bytes, "\x89PNG");
    if (!is_png && !starts_with(bytes, "\xff\xd8\xff"))
        return FAIL(task, OC_ERROR_FORMAT, "this is not a PNG or JPEG picture; save it as one");
    Task scratch = task_scratch(task);
    Picture whole;
    int orientation = UPRIGHT;
    TRY(is_png ? read_png(&scratch, bytes, &whole) : read_jpeg(&scratch, bytes, &whole, &orientation));
    *picture = shrunk_upright(task->arena, &whole, orientation);
    arena_free(scratch.arena);
    return OC_OK;
}
