// Turns, and the other rigid moves that placing needs.
#pragma once

#include "geometry/vec.h"

// Anticlockwise about X (axis 0), Y or Z. Quarter turns are exact, so that level faces stay level.
static inline Transform turn_about(int axis, double angle_degrees) {
    double sine = sin(radians(angle_degrees)), cosine = cos(radians(angle_degrees));
    if (fmod(angle_degrees, 90) == 0) {
        sine = round(sine);
        cosine = round(cosine);
    }
    int a = (axis + 1) % 3, b = (axis + 2) % 3;
    Transform turn = transform_identity();
    turn.m[a][a] = turn.m[b][b] = cosine;
    turn.m[a][b] = -sine;
    turn.m[b][a] = sine;
    return turn;
}

// Returns the shortest turn that makes the unit vector `up` point along Z.
static inline Transform turn_upright(Vec3 up) {
    double flat_squared = square(up.x) + square(up.y);
    if (flat_squared == 0) return turn_about(0, up.z < 0 ? 180 : 0);
    double k = (1 - up.z) / flat_squared;
    return (Transform){{{1 - k * up.x * up.x, -k * up.x * up.y, -up.x, 0},
                        {-k * up.x * up.y, 1 - k * up.y * up.y, -up.y, 0},
                        {up.x, up.y, up.z, 0}}};
}

// Returns the degrees about X, then Y, then Z, that make up a turn.
static inline Vec3 turn_angles(const Transform *turn) {
    const double(*m)[4] = turn->m;
    double cosine_y = hypot(m[0][0], m[1][0]), y = degrees(atan2(-m[2][0], cosine_y));
    if (cosine_y < 1e-9) return (Vec3){degrees(atan2(-m[1][2], m[1][1])), y, 0};
    return (Vec3){degrees(atan2(m[2][1], m[2][2])), y, degrees(atan2(m[1][0], m[0][0]))};
}

static inline Transform transform_scaled(Transform transform, double scale) {
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++) transform.m[row][column] *= scale;
    return transform;
}

static inline Transform transform_shifted(Transform transform, Vec3 shift) {
    transform.m[0][3] += shift.x;
    transform.m[1][3] += shift.y;
    transform.m[2][3] += shift.z;
    return transform;
}

// Returns the inverse of a turn and shift.
static inline Transform transform_undone(const Transform *transform) {
    Transform back = transform_identity();
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++) back.m[row][column] = transform->m[column][row];
    Vec3 shift = {-transform->m[0][3], -transform->m[1][3], -transform->m[2][3]};
    return transform_shifted(back, transform_point(&back, shift));
}
