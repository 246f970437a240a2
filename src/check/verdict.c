// What a replay comes to: the count of paths, and its faults in words.
#include "check/replay.h"

#include <stdio.h>

// Of the thinnest layer that bonds. A bead may be meant to have half of that, at a turn-around, and an extruder's flow
// may be a fifth off before it is calibrated. With less, the bead cannot reach from the nozzle to the layer below, and
// tears. Pressure in the nozzle carries it on for about its own width; any longer is a travel in disguise.
static const double STARVED_SHARE = 0.5 * (1 - 0.2);

// `spans` may be NULL, and then so may the arena.
static int walk_paths(Arena *arena, const Moves *moves, const Settings *settings, bool (*counts)(oc_role),
                      PathSpans *spans) {
    double min_thickness = STARVED_SHARE * settings->min_layer_height, starved_mm = 0;
    int paths = 0;
    bool broken = true;
    for (int i = 1; i < moves->count; i++) {
        const Move *move = &moves->at[i];
        if (move->role == OC_ROLE_TRAVEL) broken = true;
        if (move->role == OC_ROLE_TRAVEL || !counts(move->role)) continue;
        double flat_squared = flat_distance_squared(move[-1].tip, move->tip);
        double length_squared = flat_squared + square(move->tip.z - move[-1].tip.z);
        if (length_squared <= 0) continue;
        // A move that mostly climbs spreads its material over its rise as well.
        double fed = flat_squared * square(move->thickness * (1 + move->extra_flow));
        if (fed < square(min_thickness) * max(flat_squared, length_squared / 4)) {
            starved_mm += sqrt(length_squared);
            continue;
        }
        if (broken || starved_mm > settings->bead_width) {
            paths++;
            if (spans) PUSH(arena, *spans, (PathSpan){i, i});
        }
        if (spans) spans->at[paths - 1].last = i;
        broken = false;
        starved_mm = 0;
    }
    return paths;
}

int count_paths(const Moves *moves, const Settings *settings, bool (*counts)(oc_role)) {
    return walk_paths(NULL, moves, settings, counts, NULL);
}

PathSpans find_paths(Arena *arena, const Moves *moves, const Settings *settings) {
    PathSpans spans = {0};
    walk_paths(arena, moves, settings, is_model_or_support, &spans);
    return spans;
}

const char *fault_text(Arena *arena, const Fault *fault, const Toolpath *toolpath) {
    static const char *const words[][2] = {[FAULT_NOZZLE] = {"the nozzle runs", "deep into the print"},
                                           [FAULT_CARRIAGE] = {"the carriage runs", "deep into the print"},
                                           [FAULT_GANTRY] = {"the gantry runs", "deep into the print"},
                                           [FAULT_BED] = {"the nozzle goes", "below the bed"},
                                           [FAULT_OUTSIDE] = {"the nozzle goes", "outside the printer's volume"},
                                           [FAULT_KEEP_OUT] = {"the nozzle goes", "into the bed's no-go area"}};
    const Move *move = &toolpath->moves.at[fault->worst_move];
    char text[MESSAGE_SIZE];
    snprintf(text, sizeof text, "%s %.*f mm %s, %s to X%.1f Y%.1f Z%.2f", words[fault->kind][0],
             fault->depth_mm < 0.1 ? 3 : 2, fault->depth_mm, words[fault->kind][1],
             move->role == OC_ROLE_TRAVEL ? "travelling" : "printing", move->tip.x, move->tip.y, move->tip.z);
    return arena_string(arena, text);
}

// The planner knows the head, so a collision is its own mistake. The volume can be left by a model that only just fits.
oc_status replay_verdict(const Task *task, const Replay *replay, const Toolpath *toolpath, const Settings *settings) {
    if (!replay->fault_count) return OC_OK;
    const Fault *fault = &replay->faults[0];
    const Move *move = &toolpath->moves.at[fault->worst_move];
    bool is_too_large = fault->kind == FAULT_OUTSIDE || fault->kind == FAULT_KEEP_OUT;
    task_set_error(task, "the plan failed its safety replay in layer %d: %s. %s", move->layer + 1,
                   fault_text(task->arena, fault, toolpath),
                   is_too_large ? "Make the print smaller, or leave out what is printed around it"
                                : "This is a bug in onecoil, so no G-code is written: please report it with the model "
                                  "and the profile. Flat layers, or another size or orientation, may avoid it");
    if (!is_too_large && settings->curved_layers) task_remedy(task, "Use flat layers", "curved_layers=false");
    task_place(task, move->tip.x, move->tip.y, move->tip.z);
    return OC_ERROR_UNSAFE;
}
