// Each message points at one spot that shows the trouble, and gives the remedy for that spot's cause.
#include "support/advice.h"

#include "base/heap.h"

#include <stdio.h>

static const double SLENDER = 6; // height over width, past which a support may topple
static const double THINNER_MARGIN = 0.95;
enum { MANY_PAUSES = 4, HINT_SIZE = 96 };

void list_overhangs(const Task *task, const Need *need, const Settings *settings, Supports *supports) {
    Overhang *places = NEW(task->arena, Overhang, need->place_count);
    double *blocked_mm = NEW(task->arena, double, need->place_count);
    for (int p = 0; p < need->place_count; p++) places[p].box = box_empty();
    for (int i = 0; i < need->spots.count; i++) {
        const Spot *spot = &need->spots.at[i];
        Overhang *place = &places[need->place[i]];
        if (spot->tip.z < place->box.lo.z) place->at = spot->tip;
        place->box = box_add(place->box, spot->tip);
        place->bead_mm += spot->length;
        place->mid_air |= need->mid_air[i];
        if (need->blocked[i]) blocked_mm[need->place[i]] += spot->length;
    }
    Keyed *order = NEW(task->arena, Keyed, need->place_count);
    for (int p = 0; p < need->place_count; p++) {
        places[p].blocked = blocked_mm[p] > min(settings->longest_bridge * settings->bead_width, places[p].bead_mm / 2);
        supports->overhang_mm += places[p].bead_mm;
        supports->blocked_mm += places[p].blocked ? blocked_mm[p] : 0;
        order[p] = (Keyed){-places[p].bead_mm, p};
    }
    keyed_sort(order, need->place_count);
    for (int p = 0; p < need->place_count; p++) PUSH(task->arena, supports->overhangs, places[order[p].item]);
    supports->overhang_pct = 100 * supports->overhang_mm / max(need->bead_mm, 1e-9);
}

// Returns the barest spot of the cause that does most harm. A spot just past the `limit` does little.
static int worst_blocked(const Need *need, double limit) {
    double weights[BLOCK_NOZZLE + 1] = {0};
    for (int i = 0; i < need->spots.count; i++)
        weights[need->blocked[i]] += need->spots.at[i].length * square(need->spots.at[i].bare - limit);
    Block cause = weights[BLOCK_NOZZLE] > weights[BLOCK_MODEL] ? BLOCK_NOZZLE : BLOCK_MODEL;
    int worst = -1;
    for (int i = 0; i < need->spots.count; i++)
        if (need->blocked[i] == cause && (worst < 0 || need->spots.at[i].bare > need->spots.at[worst].bare)) worst = i;
    return worst;
}

static bool has_only_base_beneath(const Need *need, const Spot *spot, const Settings *settings) {
    bool found = false;
    for (int i = 0; i < need->beads.count; i++) {
        const Move *move = need->beads.at[i];
        Vec3 near = vec_mix(move[-1].tip, move->tip, flat_nearest_on_segment(spot->tip, move[-1].tip, move->tip));
        if (near.z > spot_underside(spot) - settling_depth(settings) || flat_distance(near, spot->tip) > move->width)
            continue;
        if (move->role != OC_ROLE_BASE) return false;
        found = true;
    }
    return found;
}

static void describe_blocked(const Need *need, const Supports *supports, const Settings *settings,
                             char text[MESSAGE_SIZE]) {
    int worst = worst_blocked(need, min(settings->overhang_limit, 0.99));
    const Spot *spot = &need->spots.at[worst];
    const char *cause = "would have to stand on the model. Let";
    if (need->blocked[worst] == BLOCK_NOZZLE)
        cause = "would be in the nozzle's way. Fit a longer or slimmer nozzle, let";
    else if (has_only_base_beneath(need, spot, settings))
        cause = "would have to stand on the model's base. Leave that out with --set base_layers=0, let";
    (void)snprintf(text, MESSAGE_SIZE,
                   "Support for %.0f mm of overhanging bead, as at X %.0f, Y %.0f, Z %.1f, %s --up auto look for a "
                   "better way up, or cut the model with `onecoil split`.",
                   ceil(supports->blocked_mm), spot->tip.x, spot->tip.y, spot->tip.z, cause);
}

oc_status refuse_blocked(const Task *task, const Need *need, const Supports *supports, const Settings *settings) {
    char text[MESSAGE_SIZE];
    describe_blocked(need, supports, settings, text);
    return FAIL(task, OC_ERROR_UNPRINTABLE,
                "%s To plan the other supports all the same, add --set partial_supports=true.", text);
}

static void warn_of_mid_air(const Task *task, const Need *need, const Settings *settings) {
    for (int i = 0; i < need->spots.count; i++) {
        if (!need->mid_air[i] || (settings->supports && !need->blocked[i])) continue;
        Vec3 at = need->spots.at[i].tip;
        task_warn(task, "mid_air", "A bead starts in mid-air at X %.0f, Y %.0f, Z %.1f, and will fall.%s", at.x, at.y,
                  at.z, need->blocked[i] ? "" : " It needs --supports, or another way --up.");
        return;
    }
}

// On a wall that only leans, the bare share shrinks in step with the layers. Leaves `hint` empty on any other.
static void suggest_thinner_layers(const Need *need, const Settings *settings, char hint[HINT_SIZE]) {
    double barest = 0;
    for (int i = 0; i < need->spots.count; i++) barest = max(barest, need->spots.at[i].bare);
    double height = floor(100 * THINNER_MARGIN * settings->layer_height * settings->overhang_limit / barest) / 100;
    if (barest < 1 && height >= settings->min_layer_height)
        (void)snprintf(hint, HINT_SIZE, " Thinner layers step out less: try --set layer_height=%g.", height);
}

void warn_of_overhangs(const Task *task, const Need *need, const Supports *supports, const Settings *settings) {
    const Overhangs *all = &supports->overhangs;
    warn_of_mid_air(task, need, settings);
    if (!settings->supports) {
        char hint[HINT_SIZE] = "";
        suggest_thinner_layers(need, settings, hint);
        task_warn(task, "overhang",
                  "%.0f mm of bead (%.2g%%) overhangs and may sag, in %d place%s; the largest starts at X %.0f, "
                  "Y %.0f, Z %.1f.%s%s",
                  ceil(supports->overhang_mm), supports->overhang_pct, all->count, all->count == 1 ? "" : "s",
                  all->at->at.x, all->at->at.y, all->at->at.z,
                  supports->blocked_mm > supports->overhang_mm / 2 ? "" : " Add --supports FILE, or try --up auto.",
                  hint);
    }
    if (supports->blocked_mm == 0) return;
    char text[MESSAGE_SIZE];
    describe_blocked(need, supports, settings, text);
    task_warn(task, "support_blocked", "%s", text);
}

void warn_of_pieces(const Task *task, const Supports *supports, const Settings *settings) {
    int slender = 0, first = 0;
    for (int p = supports->pieces.count - 1; p >= 0; p--) {
        Vec3 size = box_size(supports->pieces.at[p].box);
        if (size.z > SLENDER * min(size.x, size.y)) slender++, first = p;
    }
    if (slender) {
        Vec3 size = box_size(supports->pieces.at[first].box);
        task_warn(task, "slender_support",
                  "Support %d is %.0f mm tall, and the shell leaves it a foot only %.0f mm wide%s. Fix it to the bed, "
                  "or let --up auto look for a better way up.",
                  first + 1, size.z, min(size.x, size.y), slender > 1 ? "; others are as slender" : "");
    }
    if (supports->pauses >= MANY_PAUSES)
        task_warn(task, "many_pauses",
                  "The print pauses %d times, since a support may stand at most %g mm above the nozzle's tip. Fit a "
                  "longer nozzle, let --up auto look for a better way up, or cut the model with `onecoil split`.",
                  supports->pauses, settings->nozzle_length);
}
