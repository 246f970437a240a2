// A z-buffer seen through a parallel projection. It records what each sample sees; shading comes afterwards.
#pragma once

#include "base/task.h"
#include "geometry/vec.h"

#include <stdint.h>

// Paths take PAINT_FIRST_PATH and those after it in turn.
enum {
    PAINT_NONE,
    PAINT_TRAVEL,
    PAINT_SKIRT,
    PAINT_SUPPORT,
    PAINT_LEFT_OUT,
    PAINT_ADDED,
    PAINT_FIRST_MARGIN, // from a bead that gives way to one that is safe
    MARGIN_PAINTS = 9,
    PAINT_FIRST_PATH = PAINT_FIRST_MARGIN + MARGIN_PAINTS,
    PATH_PAINTS = 10
};

static inline int path_paint(int path) { return PAINT_FIRST_PATH + path % PATH_PAINTS; }

// On the canvas, x and y count samples from the top left, and z is mm toward the eye and always positive.
typedef struct {
    Vec3 right, up, toward; // unit directions on the bed
    double per_mm;          // samples
    Vec3 origin;            // where the bed's origin falls on the canvas
} Camera;

typedef struct {
    float depth;      // 0 where nothing is drawn
    int8_t normal[3]; // on the bed, in 127ths
    uint8_t paint;
} PixelSample;

typedef struct {
    Camera camera;
    int width, height; // samples
    int per_pixel;     // samples along each side
    PixelSample *samples;
} Canvas;

typedef struct {
    Vec3 at;     // on the canvas
    Vec3 normal; // on the bed
} Corner;

// Looks from `turn` degrees around and `tilt` degrees above the bed, and fits the points with `margin_mm` around
// each into the share `fill` of the canvas.
typedef struct {
    double turn, tilt;
    const Vec3 *points;
    int count;
    double margin_mm, fill;
} Framing;

// `width` and `height` count pixels.
Canvas canvas_new(Arena *arena, const Framing *framing, int width, int height, int per_pixel);

static inline Vec3 camera_project(const Camera *camera, Vec3 p) {
    return (Vec3){camera->origin.x + camera->per_mm * vec_dot(p, camera->right),
                  camera->origin.y - camera->per_mm * vec_dot(p, camera->up),
                  camera->origin.z + vec_dot(p, camera->toward)};
}

Vec3 camera_unproject(const Camera *camera, Vec3 at);

// Returns how far down its cell a column is sampled. Beads lie in nearly level rows, so staggering the columns of a
// pixel gives it that many more heights, and keeps fine layers from beating with the pixels.
static inline double canvas_stagger(const Canvas *canvas, int column) {
    return (column % canvas->per_pixel + 0.5) / canvas->per_pixel;
}

void canvas_triangle(Canvas *canvas, const Corner *a, const Corner *b, const Corner *c, int paint);
// Draws a line between two places on the bed, `width` samples wide.
void canvas_line(Canvas *canvas, Vec3 from, Vec3 to, double width, int paint);
