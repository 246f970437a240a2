// Points and affine maps as JSON.
#pragma once

#include "base/json.h"
#include "geometry/vec.h"

static inline void json_point(Json parent, const char *key, Vec3 p) {
    Json point = json_array(parent, key);
    json_measure(point, NULL, p.x);
    json_measure(point, NULL, p.y);
    json_measure(point, NULL, p.z);
}

// Adds 12 numbers, row by row.
static inline void json_transform(Json parent, const char *key, const Transform *transform) {
    Json numbers = json_array(parent, key);
    for (int i = 0; i < 12; i++) json_number(numbers, NULL, transform->m[i / 4][i % 4] + 0.0);
}
