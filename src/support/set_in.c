// Priming loops and brims are planned before the supports are known, so those in the way are taken out here.
#include "support/set_in.h"

#include "support/outline.h"

static bool comes_near(const Pieces *pieces, Vec3 from, Vec3 to, double reach) {
    for (int p = 0; p < pieces->count; p++) {
        const HeightMap *top = &pieces->at[p].top;
        for (int steps = 1 + (int)(4 * flat_distance(from, to) / reach), i = 0; i <= steps; i++) {
            int node = height_map_highest_near(top, vec_mix(from, to, (double)i / steps), reach);
            if (node >= 0 && top->z[node] > 0) return true;
        }
    }
    return false;
}

// Drops the skirt that a path starts with if it comes near a piece, and returns whether it did.
static bool drop_crowded_skirt(const Pieces *pieces, double reach, Path *path) {
    const Move *moves = path->moves.at;
    bool crowded = false;
    int end = 1;
    for (; end < path->moves.count && moves[end].role == OC_ROLE_SKIRT; end++)
        crowded = crowded || comes_near(pieces, moves[end - 1].tip, moves[end].tip, reach);
    if (crowded) path->moves = (Moves){path->moves.at + end - 1, path->moves.count - end + 1, 0};
    return crowded;
}

Paths set_in_supports(const Task *task, const Paths *shell, const Pieces *pieces, const Batches *batches,
                      const HeightMap *room, const Settings *settings) {
    bool standing = !batches->at[0].insert.message, dropped = false;
    double offset = outline_offset(room, standing, settings);
    Paths paths = outline_pieces(task, pieces, room, offset, settings);
    for (int p = 0, next = standing; p < shell->count; p++) {
        Path rest = shell->at[p];
        dropped |= drop_crowded_skirt(pieces, offset + settings->bead_width, &rest);
        for (int i = 1; i < rest.moves.count && next < batches->count; i++) {
            if (&rest.moves.at[i] != batches->at[next].before) continue;
            if (i > 1) PUSH(task->arena, paths, (Path){{rest.moves.at, i, 0}, rest.patch, rest.insert});
            rest =
                (Path){{rest.moves.at + i - 1, rest.moves.count - i + 1, 0}, rest.patch, &batches->at[next++].insert};
            i = 1;
        }
        if (rest.moves.count > 1) PUSH(task->arena, paths, rest);
    }
    if (standing) paths.at[0].insert = &batches->at[0].insert;
    if (dropped)
        task_warn(task, "skirt_left_out",
                  "The priming or brim would run into a support, and is left out there. Start the flow by hand first, "
                  "or move the priming further out with prime_gap.");
    return paths;
}
