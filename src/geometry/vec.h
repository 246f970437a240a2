// Points, directions, boxes and affine maps. "Flat" means seen from above.
#pragma once

#include "geometry/trig.h"

#include <math.h>
#include <stdbool.h>

#define PI 3.14159265358979323846

typedef struct {
    double x, y, z;
} Vec3;

typedef struct {
    Vec3 lo, hi;
} Box;

// Row by row: a turn and scale in the first three columns, a shift in the fourth.
typedef struct {
    double m[3][4];
} Transform;

// Unlike fmin and fmax, these compile to one instruction.
static inline double min(double a, double b) { return a < b ? a : b; }
static inline double max(double a, double b) { return a > b ? a : b; }
static inline int min_int(int a, int b) { return a < b ? a : b; }
static inline int max_int(int a, int b) { return a > b ? a : b; }
static inline double clamp(double x, double lo, double hi) { return min(max(x, lo), hi); }
static inline double mix(double a, double b, double u) { return a + u * (b - a); }
static inline double square(double x) { return x * x; }
static inline double radians(double angle) { return angle * (PI / 180); }
static inline double degrees(double angle) { return angle * (180 / PI); }

static inline Vec3 vec_add(Vec3 a, Vec3 b) { return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z}; }
static inline Vec3 vec_sub(Vec3 a, Vec3 b) { return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z}; }
static inline Vec3 vec_scale(Vec3 a, double s) { return (Vec3){a.x * s, a.y * s, a.z * s}; }
static inline Vec3 vec_mix(Vec3 a, Vec3 b, double u) { return vec_add(a, vec_scale(vec_sub(b, a), u)); }
static inline double vec_dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline double vec_length(Vec3 a) { return sqrt(vec_dot(a, a)); }
static inline double vec_distance(Vec3 a, Vec3 b) { return vec_length(vec_sub(a, b)); }
static inline double flat_distance_squared(Vec3 a, Vec3 b) { return square(a.x - b.x) + square(a.y - b.y); }
static inline double flat_distance(Vec3 a, Vec3 b) { return sqrt(flat_distance_squared(a, b)); }

static inline Vec3 vec_cross(Vec3 a, Vec3 b) {
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

// The zero vector stays zero.
static inline Vec3 vec_unit(Vec3 a) {
    double length = vec_length(a);
    return length > 0 ? vec_scale(a, 1 / length) : a;
}

// Returns where between a (0) and b (1) their segment passes nearest to p, seen from above.
static inline double flat_nearest_on_segment(Vec3 p, Vec3 a, Vec3 b) {
    double length_squared = flat_distance_squared(a, b);
    if (length_squared <= 0) return 0;
    return clamp(((p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y)) / length_squared, 0, 1);
}

static inline Box box_empty(void) { return (Box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}}; }
static inline Vec3 box_size(Box box) { return vec_sub(box.hi, box.lo); }
static inline Vec3 box_centre(Box box) { return vec_mix(box.lo, box.hi, 0.5); }

static inline Box box_join(Box a, Box b) {
    return (Box){{min(a.lo.x, b.lo.x), min(a.lo.y, b.lo.y), min(a.lo.z, b.lo.z)},
                 {max(a.hi.x, b.hi.x), max(a.hi.y, b.hi.y), max(a.hi.z, b.hi.z)}};
}

static inline Box box_add(Box box, Vec3 p) { return box_join(box, (Box){p, p}); }

static inline double box_flat_distance_squared(const Box *a, const Box *b) {
    return square(max(0, max(a->lo.x - b->hi.x, b->lo.x - a->hi.x))) +
           square(max(0, max(a->lo.y - b->hi.y, b->lo.y - a->hi.y)));
}

static inline Transform transform_identity(void) { return (Transform){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}}; }

static inline Vec3 transform_point(const Transform *t, Vec3 p) {
    return (Vec3){t->m[0][0] * p.x + t->m[0][1] * p.y + t->m[0][2] * p.z + t->m[0][3],
                  t->m[1][0] * p.x + t->m[1][1] * p.y + t->m[1][2] * p.z + t->m[1][3],
                  t->m[2][0] * p.x + t->m[2][1] * p.y + t->m[2][2] * p.z + t->m[2][3]};
}

// Returns the map that applies `first`, then `second`.
static inline Transform transform_then(const Transform *first, const Transform *second) {
    Transform both = {{{0}}};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 4; column++)
            for (int k = 0; k < 3; k++) both.m[row][column] += second->m[row][k] * first->m[k][column];
        both.m[row][3] += second->m[row][3];
    }
    return both;
}
