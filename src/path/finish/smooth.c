// Surface detail is told from a corner by turning that cancels out. Points there move toward their neighbours' mean.
#include "path/finish/smooth.h"

#include "path/finish/moves.h"

enum { STEPS_PER_REACH = 6 };

static const double CALM_TURNING = 0.7, ROUGH_TURNING = 1.4; // radians each way

// Sums from the start of the line up to one of its points.
typedef struct {
    double arc, left, right; // mm, and radians turned
    Vec3 moment;             // of position over arc
} Sums;

static Moves divide_moves(Arena *arena, const Move *moves, int count, double step) {
    Moves fine = {0};
    PUSH(arena, fine, moves[0]);
    for (int i = 1; i < count; i++) {
        int parts = 1 + (int)(flat_distance(moves[i - 1].tip, moves[i].tip) / step);
        for (int part = 1; part <= parts; part++)
            PUSH(arena, fine, move_part(moves[i - 1].tip, moves[i], (double)part / parts));
    }
    return fine;
}

static Sums *sum_along(Arena *arena, const Moves *line) {
    Sums *sums = NEW(arena, Sums, line->count);
    for (int i = 1; i < line->count; i++) {
        Vec3 from = line->at[i - 1].tip, to = line->at[i].tip;
        double length = flat_distance(from, to);
        double turn = i + 1 < line->count ? turn_between(right_of(from, to), right_of(to, line->at[i + 1].tip)) : 0;
        sums[i] = (Sums){sums[i - 1].arc + length, sums[i - 1].left + max(turn, 0), sums[i - 1].right + max(-turn, 0),
                         vec_add(sums[i - 1].moment, vec_scale(vec_add(from, to), length / 2))};
    }
    return sums;
}

static Vec3 moment_at(const Sums *sums, int i, double arc) {
    return vec_mix(sums[i].moment, sums[i + 1].moment, (arc - sums[i].arc) / (sums[i + 1].arc - sums[i].arc));
}

Moves smooth_detail(Arena *arena, const Move *moves, int count, double reach) {
    Moves line = divide_moves(arena, moves, count, reach / STEPS_PER_REACH), smoothed = {0};
    const Sums *sums = sum_along(arena, &line);
    double length = sums[line.count - 1].arc;
    PUSH(arena, smoothed, line.at[0]);
    bool changed = false;
    for (int i = 1, back = 0, ahead = 0; i + 1 < line.count; i++) {
        double arc = sums[i].arc, half = min(reach, min(arc, length - arc));
        while (sums[back + 1].arc < arc - half) back++;
        while (ahead + 2 < line.count && sums[ahead + 1].arc < arc + half) ahead++;
        double turning = min(sums[ahead].left - sums[back].left, sums[ahead].right - sums[back].right);
        double share = clamp((turning - CALM_TURNING) / (ROUGH_TURNING - CALM_TURNING), 0, 1);
        Vec3 mean =
            vec_scale(vec_sub(moment_at(sums, ahead, arc + half), moment_at(sums, back, arc - half)), 0.5 / half);
        Move move = line.at[i];
        move.tip = vec_mix(move.tip, (Vec3){mean.x, mean.y, move.tip.z}, share);
        changed |= share > 0;
        if (flat_distance(smoothed.at[smoothed.count - 1].tip, move.tip) > reach / STEPS_PER_REACH / 2)
            PUSH(arena, smoothed, move);
    }
    if (!changed) return (Moves){COPY(arena, Move, moves, count), count, 0};
    if (smoothed.count > 1 && flat_distance(smoothed.at[smoothed.count - 1].tip, moves[count - 1].tip) < reach / 100)
        smoothed.count--;
    PUSH(arena, smoothed, moves[count - 1]);
    return smoothed;
}
