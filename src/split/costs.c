// Each cost is in parts: a cut that saves more than 1 is worth the part that it adds.
#include "split/costs.h"

#include "geometry/box_tree.h"
#include "place/orient.h"
#include "printer/bed.h"

static const double THIN_COST = 2;
static const double BLOCKED_COST = 0.5, BLOCKED_POWER = 0.7; // one cut often frees much more than the allowance
static const double SUPPORT_COST = 10, PAUSE_COST = 0.1, MAX_PAUSES = 8;

// Tiles' middles stop half a tile short of a cut.
static Vec3 size_around(const Tiling *tiling, Box middles) {
    const Box box = box_grown(middles, sqrt(tiling->area / tiling->tiles.count) / 2), *whole = &tiling->box;
    return (Vec3){min(box.hi.x, whole->hi.x) - max(box.lo.x, whole->lo.x),
                  min(box.hi.y, whole->hi.y) - max(box.lo.y, whole->lo.y),
                  min(box.hi.z, whole->hi.z) - max(box.lo.z, whole->lo.z)};
}

double boxes_needed(const Tiling *tiling, Box middles, const Settings *settings) {
    const Vec3 size = size_around(tiling, middles);
    Vec3 room = vec_scale(bed_size(settings), usable_share(settings) / wet_growth(settings));
    if (settings->bed_shape == BED_ROUND) room.x = room.y = room.x * sqrt(0.5);
    const double sides[] = {size.x, size.y, size.z};
    double fewest = INFINITY;
    for (int i = 0; i < 6; i++) {
        const double x = sides[i % 3], y = sides[(i + 1 + i / 3) % 3], z = sides[(i + 2 - i / 3) % 3];
        fewest = min(fewest, ceil(x / room.x + 1e-9) * ceil(y / room.y + 1e-9) * ceil(z / room.z + 1e-9));
    }
    return fewest;
}

double thinness_cost(double width, const Settings *settings) {
    return width < settings->thinnest_part ? THIN_COST * (1 - width / settings->thinnest_part / 2) : 0;
}

double blocked_cost(double blocked_mm, const Settings *settings) {
    const double share = blocked_mm / (ROUGHNESS * blocked_allowance(settings));
    return BLOCKED_COST * (share < 1 ? square(share) : pow(share, BLOCKED_POWER));
}

// A support costs its clay, which goes by its height, and a pause for each length of the nozzle.
double support_cost(const Tiling *tiling, const IntList *tiles, int way, const Settings *settings) {
    const float *heights = tiling->ways[way].heights, *bead_mm = tiling->ways[way].bead_mm;
    double lowest = INFINITY, highest = -INFINITY, bead = 0, moment = 0;
    for (const int *tile = tiles->at; tile < LIST_END(*tiles); tile++) {
        lowest = min(lowest, heights[*tile]);
        highest = bead_mm[*tile] > 0 ? max(highest, heights[*tile]) : highest;
        bead += bead_mm[*tile], moment += bead_mm[*tile] * heights[*tile];
    }
    if (bead == 0) return 0;
    const double volume = (moment - lowest * bead) * settings->layer_height;
    return SUPPORT_COST * volume / pow(tiling->area, 1.5) +
           PAUSE_COST * min(MAX_PAUSES, (highest - lowest) / settings->nozzle_length) * bead /
               (bead + blocked_allowance(settings));
}

// Tiles are taken in a scattered order, so a wide set is soon known to be.
double narrowest_width(const Tiling *tiling, const IntList *tiles, double enough) {
    const int64_t scatter = 1000003;
    double narrowest = INFINITY;
    for (int way = 0; way < WAYS_UP; way++) {
        double lo = INFINITY, hi = -INFINITY;
        for (int i = 0; i < tiles->count && hi - lo < enough; i++) {
            const double height = tiling->ways[way].heights[tiles->at[i * scatter % tiles->count]];
            lo = min(lo, height), hi = max(hi, height);
        }
        narrowest = min(narrowest, hi - lo);
    }
    return narrowest;
}

double set_cost(const TileSet *set, const Settings *settings) {
    return set->boxes - 1 + blocked_cost(set->blocked_mm, settings) + set->flaws;
}
