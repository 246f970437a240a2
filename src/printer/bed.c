// Straight moves and the bed's no-go area.
#include "printer/bed.h"

// In mm: a detour passes the area by more than firmware rounds a corner.
static const double DETOUR_GAP = 1;

// The depth is the least of four linear functions along the move, so it is greatest at an end or where two cross.
double keep_out_depth(const Settings *settings, Vec3 from, Vec3 to) {
    if (!has_keep_out(settings)) return -INFINITY;
    double x = from.x - settings->keep_out_x, y = from.y - settings->keep_out_y;
    const double start[] = {x, settings->keep_out_width - x, y, settings->keep_out_depth - y};
    const double change[] = {to.x - from.x, from.x - to.x, to.y - from.y, from.y - to.y};
    double margin = min(keep_out_margin(settings, from), keep_out_margin(settings, to));
    for (int a = 0; a < 4; a++)
        for (int b = 0; b < a; b++) {
            if (change[a] == change[b]) continue;
            double share = clamp((start[b] - start[a]) / (change[a] - change[b]), 0, 1);
            margin = min(margin, keep_out_margin(settings, vec_mix(from, to, share)));
        }
    return -margin;
}

Vec3 keep_out_detour(const Settings *settings, Vec3 from, Vec3 to) {
    if (keep_out_depth(settings, from, to) <= 0) return to;
    Vec3 best = to;
    double shortest = INFINITY, around = settings->keep_out_width + settings->keep_out_depth;
    for (int i = 0; i < 4; i++) {
        Vec3 corner = {settings->keep_out_x + (i % 2 ? settings->keep_out_width + DETOUR_GAP : -DETOUR_GAP),
                       settings->keep_out_y + (i / 2 ? settings->keep_out_depth + DETOUR_GAP : -DETOUR_GAP), from.z};
        if (bed_margin(settings, corner) < 0 || flat_distance(from, corner) < DETOUR_GAP / 2 ||
            keep_out_depth(settings, from, corner) > 0)
            continue;
        double way = flat_distance(corner, to) + (keep_out_depth(settings, corner, to) > 0 ? around : 0);
        if (way < shortest) shortest = way, best = corner;
    }
    return best;
}
