// Measures how much of a bead lies on earlier ones. Beads are sorted into bands by height, and each band that holds
// a bead in question gets a grid over itself and the band below.
#include "check/footing.h"

#include "geometry/grid.h"

static const double SPOT_LENGTH = 0.5; // bead widths, at most
// A bead that lies this nearly square to one side of another carries that side of it.
static const double SIDEWAYS_SINE = 0.7;
// A path that has come this directly from a bead is still laying the same one.
static const double STRAIGHTNESS = 0.7;

typedef struct {
    const BeadMoves *beads;
    const bool *asked;
    const Settings *settings;
    double limit, depth, widest;
    double band_mm;
    IntList *bands;
    double *arc;     // for each bead, mm laid before it, seen from above
    int *first_spot; // for each bead; one more entry ends the last
    float *bare;     // for each spot
} Footing;

// How much of a spot's width is carried.
typedef struct {
    double best, left, right;
    double middle; // by a narrower bead that lies wholly under it, and leaves its edges to others
} Rest;

void beads_add(Arena *arena, BeadMoves *beads, const Moves *moves) {
    RESERVE(arena, *beads, (long)beads->count + moves->count);
    for (int i = 1; i < moves->count; i++)
        if (moves->at[i].role != OC_ROLE_TRAVEL && moves->at[i].role != OC_ROLE_SKIRT && moves->at[i].width > 0)
            beads->at[beads->count++] = &moves->at[i];
}

double settling_depth(const Settings *settings) {
    return max(1.15 * settings->max_layer_height - settings->layer_height,
               (1.3 + settings->support_gap) * settings->layer_height);
}

static double bead_length(const Move *move) { return flat_distance(move[-1].tip, move->tip); }
static int band_at(const Footing *footing, double z) { return (int)max(0, z / footing->band_mm); }

static double bare_share(Rest rest) {
    double edge = (1 - rest.middle) / 2, across = rest.middle + min(rest.left, edge) + min(rest.right, edge);
    return 1 - min(1, max(max(rest.best, across), rest.left + rest.right));
}

static Spot spot_on(const Footing *footing, int bead, int step) {
    const Move *move = footing->beads->at[bead];
    int count = footing->first_spot[bead + 1] - footing->first_spot[bead];
    return (Spot){vec_mix(move[-1].tip, move->tip, (step + 0.5) / count), move->thickness,
                  (float)((footing->arc[bead + 1] - footing->arc[bead]) / count), 0, bead};
}

// Adds what an earlier bead does for a spot. Returns whether it is the best so far.
static bool rest_on(const Footing *footing, const Spot *spot, double lowest, int earlier, Rest *rest) {
    const Move *move = footing->beads->at[spot->bead], *under = footing->beads->at[earlier];
    double highest = spot->tip.z - spot->thickness / 2;
    if (max(under[-1].tip.z, under->tip.z) < lowest || min(under[-1].tip.z, under->tip.z) > highest) return false;
    double along = flat_nearest_on_segment(spot->tip, under[-1].tip, under->tip);
    Vec3 near = vec_mix(under[-1].tip, under->tip, along);
    double distance = flat_distance(near, spot->tip);
    double share = min((move->width + under->width) / 2 - distance, under->width) / move->width;
    if (share <= 0 || near.z < lowest || near.z > highest) return false;
    double run = footing->arc[spot->bead] + flat_distance(move[-1].tip, spot->tip) -
                 mix(footing->arc[earlier], footing->arc[earlier + 1], along);
    if (distance > STRAIGHTNESS * run && spot->tip.z - near.z < distance) return false;

    double side = vec_cross(vec_sub(move->tip, move[-1].tip), vec_sub(near, spot->tip)).z;
    double enough = SIDEWAYS_SINE * distance * (footing->arc[spot->bead + 1] - footing->arc[spot->bead]);
    if (distance > move->width / 4 && side > enough) rest->left = max(rest->left, share);
    if (distance > move->width / 4 && side < -enough) rest->right = max(rest->right, share);
    if (distance < min(move->width / 4, (move->width - under->width) / 2)) rest->middle = max(rest->middle, share);
    if (share <= rest->best) return false;
    rest->best = share;
    return true;
}

// The beads of a band and of the one below.
typedef struct {
    IntList beads;
    Box *boxes;
    Grid grid;
} NearBeads;

// `hint` is the bead that carried the spot before. The layer beneath may run either way, and be cut more finely.
static double measure_spot(const Footing *footing, const Spot *spot, const NearBeads *near, int *hint) {
    static const int AROUND_HINT[] = {0, 1, -1, 2, -2, 3, -3};
    const Settings *settings = footing->settings;
    const Move *move = footing->beads->at[spot->bead];
    double fall = min(1, max(0, move[-1].tip.z - move->tip.z) / bead_length(move));
    double lowest = spot_underside(spot) - footing->depth - fall * settings->nozzle_diameter / 2;
    if (lowest <= 0) return 0;
    Rest rest = {0};
    for (int i = 0, middle = *hint; i < COUNT_OF(AROUND_HINT); i++) {
        int earlier = middle + AROUND_HINT[i];
        if (earlier < 0 || earlier >= spot->bead) continue;
        if (rest_on(footing, spot, lowest, earlier, &rest)) *hint = earlier;
        if (bare_share(rest) <= footing->limit) return bare_share(rest);
    }
    double reach = (move->width + footing->widest) / 2, highest = spot->tip.z - spot->thickness / 2;
    GridSearch search = grid_search(&near->grid, spot->tip, reach);
    for (int i; (i = grid_next(&search)) >= 0;) {
        const Box *box = &near->boxes[i];
        if ((box->hi.z < lowest) | (box->lo.z > highest) | (near->beads.at[i] >= spot->bead) |
            (box_flat_distance_squared(box, &(Box){spot->tip, spot->tip}) > square(reach)))
            continue;
        if (rest_on(footing, spot, lowest, near->beads.at[i], &rest)) *hint = near->beads.at[i];
        if (bare_share(rest) <= footing->limit) break;
    }
    return bare_share(rest);
}

static void measure_band(const Task *worker, Arena *scratch, int band, void *data) {
    (void)worker;
    const Footing *footing = data;
    const IntList *own = &footing->bands[band];
    bool any = false;
    for (int i = 0; i < own->count && !any; i++) any = footing->asked[own->at[i]];
    if (!any) return;

    NearBeads near = {0};
    RESERVE(scratch, near.beads, own->count);
    for (int b = max_int(0, band - 1); b <= band; b++)
        for (int i = 0; i < footing->bands[b].count; i++) PUSH(scratch, near.beads, footing->bands[b].at[i]);
    near.boxes = NEW(scratch, Box, near.beads.count);
    for (int i = 0; i < near.beads.count; i++) {
        const Move *move = footing->beads->at[near.beads.at[i]];
        near.boxes[i] = box_add((Box){move->tip, move->tip}, move[-1].tip);
    }
    near.grid = grid_new(scratch, near.boxes, near.beads.count, footing->settings->bead_width);
    for (int i = 0, hint = 0; i < own->count; i++) {
        int bead = own->at[i], first = footing->first_spot[bead];
        for (int step = 0; first + step < footing->first_spot[bead + 1]; step++) {
            Spot spot = spot_on(footing, bead, step);
            if (band_at(footing, spot.tip.z) == band)
                footing->bare[first + step] = (float)measure_spot(footing, &spot, &near, &hint);
        }
    }
}

// Returns the number of bands.
static int sort_into_bands(Arena *arena, Footing *footing) {
    const BeadMoves *beads = footing->beads;
    double top = 0, thickest = 0, spot_mm = SPOT_LENGTH * footing->settings->bead_width;
    for (int i = 0; i < beads->count; i++) {
        const Move *move = beads->at[i];
        double length = bead_length(move);
        footing->arc[i + 1] = footing->arc[i] + length;
        footing->first_spot[i + 1] = footing->first_spot[i] + (footing->asked[i] ? (int)ceil(length / spot_mm) : 0);
        footing->widest = max(footing->widest, move->width);
        thickest = max(thickest, move->thickness);
        top = max(top, max(move[-1].tip.z, move->tip.z));
    }
    footing->band_mm = thickest + footing->depth + footing->settings->nozzle_diameter / 2;
    int count = band_at(footing, top) + 1;
    footing->bands = NEW(arena, IntList, count);
    for (int i = 0; i < beads->count; i++) {
        int from = band_at(footing, beads->at[i][-1].tip.z), to = band_at(footing, beads->at[i]->tip.z);
        for (int band = min_int(from, to); band <= max_int(from, to); band++) PUSH(arena, footing->bands[band], i);
    }
    return count;
}

Spots find_bare_spots(const Task *task, const BeadMoves *beads, const bool *asked, double limit,
                      const Settings *settings) {
    Task scratch = task_scratch(task);
    Footing footing = {.beads = beads,
                       .asked = asked,
                       .settings = settings,
                       .limit = limit,
                       .depth = settling_depth(settings),
                       .arc = NEW(scratch.arena, double, beads->count + 1),
                       .first_spot = NEW(scratch.arena, int, beads->count + 1)};
    int band_count = sort_into_bands(scratch.arena, &footing);
    footing.bare = NEW(scratch.arena, float, footing.first_spot[beads->count]);
    task_parallel(&scratch, band_count, measure_band, &footing);

    Spots spots = {0};
    for (int bead = 0; bead < beads->count; bead++)
        for (int i = footing.first_spot[bead]; i < footing.first_spot[bead + 1]; i++) {
            if (footing.bare[i] <= (float)limit) continue;
            Spot spot = spot_on(&footing, bead, i - footing.first_spot[bead]);
            spot.bare = footing.bare[i];
            PUSH(task->arena, spots, spot);
        }
    arena_free(scratch.arena);
    return spots;
}

float *measure_overhang(const Task *task, const Toolpath *toolpath, const Settings *settings) {
    static const double NOTICEABLE = 0.005;
    float *shares = NEW(task->arena, float, toolpath->moves.count);
    Task scratch = task_scratch(task);
    BeadMoves beads = {0};
    for (int i = 0; i < toolpath->inserts.count; i++)
        beads_add(scratch.arena, &beads, &toolpath->inserts.at[i].material);
    int first = beads.count;
    beads_add(scratch.arena, &beads, &toolpath->moves);
    bool *asked = NEW(scratch.arena, bool, beads.count);
    for (int i = first; i < beads.count; i++) asked[i] = true;

    Spots spots = find_bare_spots(&scratch, &beads, asked, NOTICEABLE, settings);
    for (int i = 0; i < spots.count; i++) {
        const Move *move = beads.at[spots.at[i].bead];
        float *share = &shares[move - toolpath->moves.at];
        *share = (float)min(1, *share + spots.at[i].bare * spots.at[i].length / bead_length(move));
    }
    arena_free(scratch.arena);
    return shares;
}
