// Small steps that all the changes to a finished path share.
#pragma once

#include "base/limits.h"
#include "layers/element.h"
#include "path/toolpath.h"

// Returns the first share u of a move.
static inline Move move_part(Vec3 from, Move move, double u) {
    move.tip = vec_mix(from, move.tip, u);
    return move;
}

static inline double moves_length(const Move *moves, int count) {
    double length = 0;
    for (int i = 1; i < count; i++) length += flat_distance(moves[i - 1].tip, moves[i].tip);
    return length;
}

// Refuses to put `per_mm` more moves on each mm of the paths, if that would be too many.
static inline oc_status check_move_count(const Task *task, const Paths *paths, double per_mm, const char *remedy) {
    double count = 0;
    for (int i = 0; i < paths->count; i++)
        count += paths->at[i].moves.count + per_mm * moves_length(paths->at[i].moves.at, paths->at[i].moves.count);
    if (count <= MAX_MOVES) return OC_OK;
    return FAIL(task, OC_ERROR_LIMIT, "the wall would take more than %d moves; %s", MAX_MOVES, remedy);
}

// Returns the level unit vector to the right of the way from a to b. On an anticlockwise contour it points outward.
static inline Vec3 right_of(Vec3 a, Vec3 b) { return vec_unit((Vec3){b.y - a.y, a.x - b.x, 0}); }

// Returns the angle from one level unit vector to another, positive to the left.
static inline double turn_between(Vec3 a, Vec3 b) { return atan2(vec_cross(a, b).z, vec_dot(a, b)); }
