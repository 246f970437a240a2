// Speed and flow change in small steps over the first and the last part of a path.
#include "path/finish/moves.h"
#include "path/finish/starts.h"

enum { STEPS = 8 };

typedef struct {
    const Settings *settings;
    const Standing *standing;
    bool skips_start, skips_end;
    bool keeps_width; // the flow changes as extra_flow
    bool held_back;   // some flow was
    Vec3 held_at;
} Easer;

// More flow makes a wider bead. The order was planned for the usual one, so it widens only where nothing needs the
// room.
static bool has_room(const Easer *easer, Vec3 from, const Move *move, int element, double flow) {
    return flow <= 1 || !easer->standing || element < 0 || move->role == OC_ROLE_SKIRT ||
           leaves_way_clear(easer->standing, element, from, move->tip, flow * move->width / 2);
}

static Move eased(Easer *easer, Vec3 from, Move move, int element, double from_start, double from_end) {
    const Settings *settings = easer->settings;
    if (from_start < from_end ? easer->skips_start : easer->skips_end) return move;
    double strength = max(0, 1 - min(from_start, from_end));
    double flow = mix(1, from_start < from_end ? settings->ease_start_flow : settings->ease_end_flow, strength);
    move.pace *= (float)mix(1, settings->ease_speed, strength);
    if (easer->keeps_width) {
        move.extra_flow = (float)(flow - 1);
    } else if (has_room(easer, from, &move, element, flow)) {
        move.width *= (float)flow;
    } else if (!easer->held_back) {
        easer->held_back = true;
        easer->held_at = move.tip;
    }
    return move;
}

static void ease_path(Arena *arena, Easer *easer, Path *path) {
    const Settings *settings = easer->settings;
    const Moves *moves = &path->moves;
    double length = moves_length(moves->at, moves->count), span = min(settings->ease_length, length / 2), arc = 0;
    if (span <= 0) return;
    double shortest = max(span / STEPS / 4, settings->bead_width / 10);
    Moves out = {0};
    RESERVE(arena, out, moves->count + 2 * STEPS);
    PUSH(arena, out, moves->at[0]);
    for (int i = 1, step = 1, element = -1; i < moves->count; i++) {
        if (moves->at[i].element >= 0) element = moves->at[i].element;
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
            move = eased(easer, out.at[out.count - 1].tip, move, element, middle / span, (length - middle) / span);
            PUSH(arena, out, move);
            arc = cut;
        } while (arc < end);
    }
    path->moves = out;
}

void ease_paths(const Task *task, const Standing *standing, const Settings *settings, Paths *paths) {
    Easer easer = {.settings = settings, .standing = standing};
    for (int i = 0; i < paths->count; i++) ease_path(task->arena, &easer, &paths->at[i]);
    if (!easer.held_back) return;
    task_notice(task, SEVERITY_INFO, "ease_flow_limited",
                "Some starts or ends keep the usual flow, since a wider bead there would be in the nozzle's way.");
    task_place(task, easer.held_at.x, easer.held_at.y, easer.held_at.z);
}

void ease_cut_path(Arena *arena, const Settings *settings, bool at_start, bool at_end, Path *path) {
    ease_path(arena, &(Easer){settings, .skips_start = !at_start, .skips_end = !at_end, .keeps_width = true}, path);
}
