// Variance shadow maps, after Donnelly and Lauritzen (2006). Beside the moments of depth goes the share of each place
// that is covered at all, since nothing is drawn for the bed.
#include "output/shadow.h"

enum { BLUR_PASSES = 3 }; // of a box, which comes close to a Gaussian

// Blurs each row, and writes it as a column.
static void blur_and_transpose(const float *from, float *to, int size, int radius) {
    for (int row = 0; row < size; row++) {
        const float *line = &from[row * size];
        double sum = 0;
        for (int column = -radius; column < size; column++) {
            if (column + radius < size) sum += line[column + radius];
            if (column - radius > 0) sum -= line[column - radius - 1];
            if (column >= 0) to[column * size + row] = (float)(sum / (2 * radius + 1));
        }
    }
}

static void blur_map(float *map, float *spare, int size, int radius) {
    for (int pass = 0; pass < BLUR_PASSES; pass++) {
        blur_and_transpose(map, spare, size, radius);
        blur_and_transpose(spare, map, size, radius);
    }
}

Shadow shadow_new(Arena *arena, const Canvas *from_light, int blur) {
    int size = from_light->width, count = size * size;
    Shadow shadow = {from_light->camera,       size,
                     NEW(arena, float, count), NEW(arena, float, count),
                     NEW(arena, float, count), blur / from_light->camera.per_mm};
    for (int i = 0; i < count; i++) {
        float depth = from_light->samples[i].depth;
        shadow.cover[i] = depth > 0;
        shadow.depth[i] = depth;
        shadow.depth_squared[i] = depth * depth;
    }
    float *spare = NEW(arena, float, count);
    blur_map(shadow.cover, spare, size, blur);
    blur_map(shadow.depth, spare, size, blur);
    blur_map(shadow.depth_squared, spare, size, blur);
    return shadow;
}

static double read_between(const float *map, int size, double x, double y) {
    const float *at = &map[(int)y * size + (int)x];
    double u = x - (int)x;
    return mix(mix(at[0], at[1], u), mix(at[size], at[size + 1], u), y - (int)y);
}

double shadow_light_at(const Shadow *shadow, Vec3 p) {
    Vec3 at = camera_project(&shadow->camera, p);
    double x = at.x - 0.5, y = at.y - 0.5;
    int size = shadow->size;
    if (!(x >= 0 && y >= 0 && x < size - 1 && y < size - 1)) return 1;
    double cover = read_between(shadow->cover, size, x, y);
    if (cover < 1e-3) return 1;
    double mean = read_between(shadow->depth, size, x, y) / cover, behind = mean - at.z;
    if (behind <= 0) return 1;
    double variance = max(read_between(shadow->depth_squared, size, x, y) / cover - square(mean), 0);
    variance += square(shadow->slack_mm);
    return 1 - min(cover, 1) * square(behind) / (variance + square(behind));
}
