// Each message points at one spot that shows the trouble, and gives the remedy for that spot's cause.
#include "support/advice.h"

#include "base/heap.h"
#include "printer/setting.h"

#include <stdio.h>
#include <string.h>

static const double SLENDER = 6; // height over width, past which a support may topple
static const double THINNER_MARGIN = 0.95;
// Bead over air that pulls through on its own: a few widths of clay, or a short span of plastic that cools at once.
static const double HARMLESS_WIDTHS = 3, HARMLESS_MM = 10;
static const double WIDESPREAD_PCT = 2; // of the bead: so many slight overhangs mar the whole surface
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
    for (int i = 0; i < need->spots.count; i++)
        if (need->blocked[i] && places[need->place[i]].blocked && need->spots.at[i].bare > HANGING_SHARE)
            supports->hanging_mm += need->spots.at[i].length;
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

// Says why no support reaches the worst spot, and returns that.
static const Spot *describe_blocked(const Need *need, const Supports *supports, const Settings *settings,
                                    char text[MESSAGE_SIZE], bool *is_on_base) {
    int worst = worst_blocked(need, min(settings->overhang_limit, 0.99));
    const Spot *spot = &need->spots.at[worst];
    const char *cause = "would have to stand on the model. Let";
    *is_on_base = need->blocked[worst] == BLOCK_MODEL && has_only_base_beneath(need, spot, settings);
    if (need->blocked[worst] == BLOCK_NOZZLE)
        cause = "would be in the nozzle's way. Fit a longer or slimmer nozzle, let";
    else if (*is_on_base)
        cause = "would have to stand on the model's base. Leave that out with --set base_layers=0, let";
    (void)snprintf(text, MESSAGE_SIZE,
                   "Support for %.0f mm of overhanging bead, as at X %.0f, Y %.0f, Z %.1f, %s --up auto look for a "
                   "better way up, or cut the model with `onecoil split`.",
                   ceil(supports->blocked_mm), spot->tip.x, spot->tip.y, spot->tip.z, cause);
    return spot;
}

static void point_at(const Task *task, Vec3 p) { task_place(task, p.x, p.y, p.z); }

static bool is_up_searched(const Task *task, const Settings *settings) {
    return strcmp(setting_print(task->arena, setting_named("up"), settings), "auto") == 0;
}

void offer_another_way_up(const Task *task, const Settings *settings) {
    if (!is_up_searched(task, settings)) task_remedy(task, "Find the best way up", "up=auto");
}

static void advise_on_blocked(const Task *task, const Spot *spot, bool is_on_base, const Settings *settings) {
    if (is_on_base) task_remedy(task, "Leave out the base", "base_layers=0");
    offer_another_way_up(task, settings);
    point_at(task, spot->tip);
}

oc_status refuse_blocked(const Task *task, const Need *need, const Supports *supports, const Settings *settings) {
    char text[MESSAGE_SIZE];
    bool is_on_base;
    const Spot *spot = describe_blocked(need, supports, settings, text, &is_on_base);
    task_set_error(task, "%s To plan the other supports all the same, add --set partial_supports=true.", text);
    advise_on_blocked(task, spot, is_on_base, settings);
    task_remedy(task, "Plan the other supports", "partial_supports=true");
    return OC_ERROR_UNPRINTABLE;
}

static void warn_of_mid_air(const Task *task, const Need *need, const Settings *settings) {
    for (int i = 0; i < need->spots.count; i++) {
        if (!need->mid_air[i] || (settings->supports && !need->blocked[i])) continue;
        Vec3 at = need->spots.at[i].tip;
        task_warn(task, "mid_air", "A bead starts in mid-air at X %.0f, Y %.0f, Z %.1f, and will fall.%s", at.x, at.y,
                  at.z,
                  need->blocked[i] ? " No support can reach it; try another way --up."
                                   : " It needs --supports, or another way --up.");
        if (!need->blocked[i]) task_remedy(task, "Add supports", "supports=true");
        offer_another_way_up(task, settings);
        point_at(task, at);
        return;
    }
}

// On a wall that only leans, the bare share shrinks in step with the layers. Returns 0 on any other.
static double thinner_layers(const Need *need, const Settings *settings) {
    double barest = 0;
    for (int i = 0; i < need->spots.count; i++) barest = max(barest, need->spots.at[i].bare);
    double height = floor(100 * THINNER_MARGIN * settings->layer_height * settings->overhang_limit / barest) / 100;
    return barest < 1 && height >= settings->min_layer_height ? height : 0;
}

double *weigh_overhangs(Arena *arena, const Need *need, bool only_blocked, const Settings *settings) {
    double *weights = NEW(arena, double, need->place_count);
    const double limit = min(settings->overhang_limit, 0.99);
    const double harmless = max(HARMLESS_WIDTHS * settings->bead_width, HARMLESS_MM);
    for (int i = 0; i < need->spots.count; i++) {
        const Spot *spot = &need->spots.at[i];
        if (need->blocked[i] || !only_blocked)
            weights[need->place[i]] += spot->length * max(0, spot->bare - limit) / (1 - limit) / harmless;
    }
    return weights;
}

// `mm` is the length of all the bead in question.
static Severity severity_of(const Task *task, const Need *need, bool only_blocked, double mm,
                            const Settings *settings) {
    const double *weights = weigh_overhangs(task->arena, need, only_blocked, settings);
    bool does_harm = 100 * mm > WIDESPREAD_PCT * need->bead_mm;
    for (int p = 0; p < need->place_count; p++) does_harm |= weights[p] > 1;
    return does_harm ? SEVERITY_WARNING : SEVERITY_INFO;
}

static void warn_of_unsupported(const Task *task, const Need *need, const Supports *supports,
                                const Settings *settings) {
    const Overhangs *all = &supports->overhangs;
    const Severity severity = severity_of(task, need, false, supports->overhang_mm, settings);
    const bool supports_help = supports->blocked_mm <= supports->overhang_mm / 2;
    const double height = thinner_layers(need, settings);
    char hint[HINT_SIZE] = "";
    if (height > 0)
        (void)snprintf(hint, sizeof hint, " Thinner layers step out less: try --set layer_height=%g.", height);
    const char *advice =
        supports_help ? "Add --supports FILE." : "Supports cannot reach most of it; try `onecoil split`.";
    if (!is_up_searched(task, settings))
        advice = supports_help ? "Add --supports FILE, or try --up auto."
                               : "Supports cannot reach most of it; try --up auto, or `onecoil split`.";
    if (severity == SEVERITY_INFO) advice = "Each is slight, and should hold.";
    task_notice(
        task, severity, "overhang",
        "%.0f mm of bead (%.*f%%) overhangs%s in %d place%s; the largest starts at X %.0f, Y %.0f, Z %.1f. %s%s",
        ceil(supports->overhang_mm), supports->overhang_pct < 1 ? 2 : 0, max(0.01, supports->overhang_pct),
        severity == SEVERITY_INFO ? "" : " and may sag,", all->count, all->count == 1 ? "" : "s", all->at->at.x,
        all->at->at.y, all->at->at.z, advice, hint);
    if (height > 0) task_remedy(task, "Use thinner layers", "layer_height=%g", height);
    if (severity != SEVERITY_INFO && supports_help)
        task_remedy(task, "Add supports", "supports=true%s", supports->blocked_mm > 0 ? " partial_supports=true" : "");
    if (severity != SEVERITY_INFO) offer_another_way_up(task, settings);
    point_at(task, all->at->at);
}

void warn_of_overhangs(const Task *task, const Need *need, const Supports *supports, const Settings *settings) {
    warn_of_mid_air(task, need, settings);
    if (!settings->supports) warn_of_unsupported(task, need, supports, settings);
    if (!settings->supports || supports->blocked_mm == 0) return;
    char text[MESSAGE_SIZE];
    bool is_on_base;
    const Spot *spot = describe_blocked(need, supports, settings, text, &is_on_base);
    task_notice(task, severity_of(task, need, true, supports->blocked_mm, settings), "support_blocked", "%s", text);
    advise_on_blocked(task, spot, is_on_base, settings);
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
        offer_another_way_up(task, settings);
        point_at(task, box_centre(supports->pieces.at[first].box));
    }
    if (supports->pauses >= MANY_PAUSES) {
        task_warn(task, "many_pauses",
                  "The print pauses %d times, since a support may stand at most %g mm above the nozzle's tip. Fit a "
                  "longer nozzle, let --up auto look for a better way up, or cut the model with `onecoil split`.",
                  supports->pauses, settings->nozzle_length);
        offer_another_way_up(task, settings);
        point_at(task, box_centre(supports->pieces.at[supports->pieces.count - 1].box));
    }
}
