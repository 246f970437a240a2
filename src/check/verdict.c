// What a replay comes to: the count of paths, and its faults in words.
#include "check/replay.h"

#include <stdio.h>

// Of the thinnest layer. Less flow than this, for longer than a bead's width, is a travel in disguise.
static const double STARVED_SHARE = 0.4;

int count_paths(const Moves *moves, const Settings *settings, bool (*counts)(oc_role)) {
    double min_area = STARVED_SHARE * settings->min_layer_height * settings->bead_width, starved_mm = 0;
    int paths = 0;
    bool broken = true;
    for (int i = 1; i < moves->count; i++) {
        const Move *move = &moves->at[i];
        if (move->role == OC_ROLE_TRAVEL) broken = true;
        if (move->role == OC_ROLE_TRAVEL || !counts(move->role)) continue;
        double flat = flat_distance(move[-1].tip, move->tip), length = vec_distance(move[-1].tip, move->tip);
        if (length <= 0) continue;
        if (flat * move->width * move->thickness < min_area * max(flat, length / 2)) {
            starved_mm += length;
            continue;
        }
        paths += broken || starved_mm > settings->bead_width;
        broken = false;
        starved_mm = 0;
    }
    return paths;
}

const char *fault_text(Arena *arena, const Fault *fault, const Toolpath *toolpath) {
    static const char *const words[][2] = {[FAULT_NOZZLE] = {"the nozzle runs", "deep into the print"},
                                           [FAULT_CARRIAGE] = {"the carriage runs", "deep into the print"},
                                           [FAULT_GANTRY] = {"the gantry runs", "deep into the print"},
                                           [FAULT_BED] = {"the nozzle goes", "below the bed"},
                                           [FAULT_OUTSIDE] = {"the nozzle goes", "outside the printer's volume"}};
    const Move *move = &toolpath->moves.at[fault->worst_move];
    char text[MESSAGE_SIZE];
    snprintf(text, sizeof text, "%s %.*f mm %s, %s to X%.1f Y%.1f Z%.2f", words[fault->kind][0],
             fault->depth_mm < 0.1 ? 3 : 2, fault->depth_mm, words[fault->kind][1],
             move->role == OC_ROLE_TRAVEL ? "travelling" : "printing", move->tip.x, move->tip.y, move->tip.z);
    return arena_string(arena, text);
}

static const char *remedy(FaultKind kind, const Settings *settings) {
    if (kind == FAULT_OUTSIDE) return "Make the print smaller, or leave out what is printed around it";
    if (kind != FAULT_BED && settings->curved_layers) return "Try flat layers, another orientation or a longer nozzle";
    return "Try another size or orientation";
}

oc_status replay_verdict(const Task *task, const Replay *replay, const Toolpath *toolpath, const Settings *settings) {
    if (!replay->fault_count) return OC_OK;
    const Fault *fault = &replay->faults[0];
    return FAIL(task, OC_ERROR_UNSAFE, "the plan failed its safety replay in layer %d: %s. %s",
                toolpath->moves.at[fault->worst_move].layer + 1, fault_text(task->arena, fault, toolpath),
                remedy(fault->kind, settings));
}
