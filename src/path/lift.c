// The outlet clears the bead when it is as high as the highest point within one radius behind it.
#include "path/lift.h"

static const double MIN_LIFT = 0.02; // layers; less is not worth another move

// Returns the height of the highest point within `radius` behind `tip`, which lies on move i.
static double highest_behind(const Move *path, int i, Vec3 tip, double radius) {
    double highest = tip.z;
    for (Vec3 at = tip; i > 0; at = path[--i].tip) {
        double step = flat_distance(at, path[i - 1].tip);
        if (step >= radius) return max(highest, mix(at.z, path[i - 1].tip.z, radius / step));
        highest = max(highest, path[i - 1].tip.z);
        radius -= step;
    }
    return highest;
}

static double lift_at(const Move *path, int i, Vec3 tip, const Settings *settings) {
    return settings->downhill_lift * (highest_behind(path, i, tip, settings->nozzle_diameter / 2) - tip.z);
}

void append_lifted(Arena *arena, const Moves *path, const Settings *settings, Moves *moves) {
    double radius = settings->nozzle_diameter / 2, lift_before = 0;
    for (int i = 1; i < path->count; i++) {
        Move move = path->at[i];
        Vec3 from = path->at[i - 1].tip;
        if (lift_before == 0 && move.tip.z >= from.z) {
            PUSH(arena, *moves, move);
            continue;
        }
        double length = flat_distance(from, move.tip), lift = lift_at(path->at, i, move.tip, settings);
        // One radius into a long move, the lift has settled.
        if (length > 1.5 * radius && fabs(lift - lift_before) > MIN_LIFT * settings->layer_height) {
            Move settled = move;
            settled.tip = vec_mix(from, move.tip, radius / length);
            settled.tip.z += lift;
            PUSH(arena, *moves, settled);
        }
        move.tip.z += lift;
        PUSH(arena, *moves, move);
        lift_before = lift;
    }
}
