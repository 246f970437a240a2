// Chooses where the count of beads is odd. That is a maximum cut, found by flipping one border at a time.
#include "beads/region/beading.h"

// From this many beads on, pairs alone miss the usual width by under an eighth, which is not worth a bead on the axis.
static const double PAIRS_FROM = 7.5;
// A middle bead across a corner has to fold back at every ring, which is as bad as being a whole bead off.
static const double FOLD_COST = 1;
// For each mm. It breaks ties toward pairs, so that rounding does not decide from layer to layer.
static const double ODD_COST = 0.01;
enum { MAX_PASSES = 8 };

typedef struct {
    int other;   // border
    double gain; // from giving the two different colours
} Facing;

typedef LIST(Facing) Facings;

static double gain_per_mm(const SkeletonNode *node, double width) {
    double room = 2 * node->radius / width;
    if (node->steep) return -FOLD_COST;
    if (room > PAIRS_FROM) return -FOLD_COST / 4;
    return square(room - beads_across(room, false)) - square(room - beads_across(room, true)) - ODD_COST;
}

static void add_gain(Arena *arena, Facings *facings, int other, double gain) {
    if (facings->count == 0 || facings->at[facings->count - 1].other != other)
        PUSH(arena, *facings, (Facing){other, 0});
    facings->at[facings->count - 1].gain += gain;
}

static double flip_gain(const Facings *facings, const bool *colours, int border) {
    double gain = 0;
    for (const Facing *facing = facings[border].at; facing && facing < facings[border].at + facings[border].count;
         facing++)
        gain += colours[facing->other] == colours[border] ? facing->gain : -facing->gain;
    return gain;
}

bool *colour_borders(Arena *arena, const Skeleton *skeleton, double width) {
    int count = skeleton->border_count, outline = 0;
    Facings *facings = NEW(arena, Facings, count);
    for (int e = 0; e < 3 * skeleton->mesh.triangle_count; e++) {
        int a = corner_border(skeleton, e), b = corner_border(skeleton, next_corner(e));
        if (a == b) continue;
        const SkeletonNode *node = &skeleton->nodes[e / 3];
        double gain = flat_distance(node->at, skeleton->nodes[node_across(skeleton, e)].at) * gain_per_mm(node, width);
        add_gain(arena, &facings[a], b, gain);
        add_gain(arena, &facings[b], a, gain);
    }
    // The outline goes first, since its face is the one that shows.
    while (outline + 1 < count && skeleton->is_hole[outline]) outline++;
    bool *colours = NEW(arena, bool, count), changed = true;
    for (int pass = 0; pass < MAX_PASSES && changed; pass++) {
        changed = false;
        for (int i = 0; i < count; i++) {
            int border = (outline + i) % count;
            if (flip_gain(facings, colours, border) > 0) colours[border] = !colours[border], changed = true;
        }
    }
    bool inverted = colours[outline];
    for (int i = 0; i < count; i++) colours[i] ^= inverted;
    return colours;
}
