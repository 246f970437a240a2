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

// Returns the lift at the end of move i.
static double lift_at(const Moves *path, int i, const Standing *standing, const Settings *settings) {
    Vec3 tip = path->at[i].tip;
    double lift = settings->downhill_lift * (highest_behind(path->at, i, tip, settings->nozzle_diameter / 2) - tip.z);
    // A soft bead gives way by a layer, and the lower pass of a retrace may take up some of that.
    double give = max(0, settings->layer_height - settings->min_layer_height);
    if (!standing || lift <= give) return lift;
    Vec3 up = {0, 0, lift};
    for (const Move *move = &path->at[i]; move <= &path->at[min_int(i + 1, path->count - 1)]; move++)
        if (move->element >= 0 &&
            bars_own_layer(standing, move->element, vec_add(move[-1].tip, up), vec_add(move->tip, up), give))
            return give;
    return lift;
}

void append_lifted(Arena *arena, const Moves *path, const Standing *standing, const Settings *settings, Moves *moves) {
    double radius = settings->nozzle_diameter / 2, lift_before = 0;
    for (int i = 1; i < path->count; i++) {
        Move move = path->at[i];
        Vec3 from = path->at[i - 1].tip;
        if (lift_before == 0 && move.tip.z >= from.z) {
            PUSH(arena, *moves, move);
            continue;
        }
        double length = flat_distance(from, move.tip), lift = lift_at(path, i, standing, settings);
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
