// Speed and flow change in small steps over the first and the last part of a path.
#include "path/finish/moves.h"
#include "path/finish/starts.h"

enum { STEPS = 8 };

static Move eased(const Settings *settings, Move move, double from_start, double from_end) {
    double strength = max(0, 1 - min(from_start, from_end));
    move.pace *= (float)mix(1, settings->ease_speed, strength);
    move.width *= (float)mix(1, from_start < from_end ? settings->ease_start_flow : settings->ease_end_flow, strength);
    return move;
}

void ease_path(Arena *arena, const Settings *settings, Path *path) {
    const Moves *moves = &path->moves;
    double length = moves_length(moves->at, moves->count), span = min(settings->ease_length, length / 2), arc = 0;
    if (span <= 0) return;
    double shortest = max(span / STEPS / 4, settings->bead_width / 10);
    Moves out = {0};
    RESERVE(arena, out, moves->count + 2 * STEPS);
    PUSH(arena, out, moves->at[0]);
    for (int i = 1, step = 1; i < moves->count; i++) {
        Vec3 from = moves->at[i - 1].tip;
        double start = arc, end = arc + flat_distance(from, moves->at[i].tip);
        do {
            double cut = step <= STEPS ? span * step / STEPS : length - span * (2 * STEPS + 1 - step) / STEPS;
            if (step <= 2 * STEPS && cut < end - shortest) {
                step++;
                if (cut < arc + shortest) continue;
            } else {
                cut = end;
            }
            double middle = (arc + cut) / 2;
            Move move = cut < end ? move_part(from, moves->at[i], (cut - start) / (end - start)) : moves->at[i];
            PUSH(arena, out, eased(settings, move, middle / span, (length - middle) / span));
            arc = cut;
        } while (arc < end);
    }
    path->moves = out;
}
