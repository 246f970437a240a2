// A plane parts a set into islands. Each cut frees one branch of them, such as a single leg, and leaves the rest
// joined, so it shaves off no crumbs. The shadings are summed for many cuts at once, one in each lane of a vector.
#include "split/cuts.h"

#include "base/sets.h"

#include <string.h>

// Costs, in parts.
static const double SEAM_COST = 0.1, UNEVEN_COST = 0.05;
static const double SLANT_COST = 0.1, UPRIGHT_COST = 0.02; // a square cut is easier to join, and a level one easiest
static const double JAGGED = 1.5; // how much longer the tiles' borders are than the seam along them
enum { STEPS = 24, MAX_ISLANDS = 6, KEPT_CUTS = 10, PER_NORMAL = 3, LANES = 8, BLOCK = 4 };

typedef uint16_t Lanes __attribute__((vector_size(2 * LANES), aligned(2)));

// Numbers tiles by their place in the set.
typedef struct {
    Arena *arena;
    const Tiling *tiling;
    const Settings *settings;
    const TileSet *set;
    int count;
    Tile *tiles;
    LIST(TileJoint) joints;
    float *seam_mm; // for each tile, of earlier cuts
    Shadings shadings[WAYS_UP];
} CutSearch;

typedef struct {
    PlaneCut cut;
    int normal;
    bool *side;                   // for each tile
    float (*blocked_mm)[WAYS_UP]; // for each half
} TrialCut;

typedef LIST(TrialCut) TrialCuts;

static uint64_t tile_hash(int tile) {
    const uint64_t mixed = ((uint64_t)tile + 1) * UINT64_C(0x9E3779B97F4A7C15);
    return (mixed ^ mixed >> 29) * UINT64_C(0xBF58476D1CE4E5B9);
}

static CutSearch search_new(Arena *arena, const Tiling *tiling, const TileSet *set, const Settings *settings) {
    const int count = set->tiles.count;
    CutSearch search = {
        arena, tiling, settings, set, count, NEW(arena, Tile, count), .seam_mm = NEW(arena, float, count)};
    int *place = NEW(arena, int, tiling->tiles.count); // from 1
    for (int i = 0; i < count; i++)
        search.tiles[i] = tiling->tiles.at[set->tiles.at[i]], place[set->tiles.at[i]] = i + 1;
    for (int i = 0; i < tiling->joints.count; i++) {
        const TileJoint joint = tiling->joints.at[i];
        const int a = place[joint.a], b = place[joint.b];
        if (a && b) PUSH(arena, search.joints, (TileJoint){a - 1, b - 1, joint.length});
        if (!a != !b) search.seam_mm[a + b - 1] += joint.length;
    }
    for (int way = 0; way < WAYS_UP; way++)
        for (int i = 0; i < tiling->ways[way].shadings.count; i++) {
            const Shading pair = tiling->ways[way].shadings.at[i];
            if (place[pair.upper] && place[pair.lower])
                PUSH(arena, search.shadings[way],
                     (Shading){place[pair.upper] - 1, place[pair.lower] - 1, pair.bead_mm});
        }
    return search;
}

// ---- Judging a set

// Measures both halves but for what is blocked. A strip is as wide as twice its area over its edges.
static void measure_halves(const CutSearch *search, TrialCut *candidate) {
    PlaneCut *cut = &candidate->cut;
    Box boxes[2] = {box_empty(), box_empty()};
    for (int i = 0; i < search->count; i++) {
        const int side = candidate->side[i];
        TileSet *half = &cut->halves[side];
        boxes[side] = box_add(boxes[side], search->tiles[i].at);
        half->area += search->tiles[i].area, half->seam_mm += search->seam_mm[i] / JAGGED;
        half->hash += tile_hash(search->set->tiles.at[i]);
    }
    double seam_mm = 0;
    for (int i = 0; i < search->joints.count; i++)
        if (candidate->side[search->joints.at[i].a] != candidate->side[search->joints.at[i].b])
            seam_mm += search->joints.at[i].length / JAGGED;
    for (int side = 0; side < 2; side++) {
        TileSet *half = &cut->halves[side];
        half->seam_mm += seam_mm;
        half->boxes = boxes_needed(search->tiling, boxes[side], search->settings);
        half->flaws = thinness_cost(2 * half->area / max(half->seam_mm, 1e-9), search->settings) +
                      UNEVEN_COST * square(half->area / search->tiling->area);
    }
    const Vec3 normal = cut->plane.normal;
    cut->cost = SEAM_COST * seam_mm / sqrt(search->tiling->area) + UPRIGHT_COST * (1 - fabs(normal.z)) +
                SLANT_COST * (1 - max(fabs(normal.x), max(fabs(normal.y), fabs(normal.z))));
}

// Finds what each way up leaves blocked in both halves of up to BLOCK x LANES cuts.
static void sum_shadings(const CutSearch *search, Lanes *masks, TrialCut *candidates, int count) {
    memset(masks, 0, (size_t)search->count * BLOCK * sizeof *masks);
    for (int c = 0; c < count; c++) {
        for (int i = 0; i < search->count; i++)
            masks[i * BLOCK + c / LANES][c % LANES] = candidates[c].side[i] ? UINT16_MAX : 0;
        candidates[c].blocked_mm = arena_alloc(search->arena, 2, sizeof(float[WAYS_UP]));
        candidates[c].cut.halves[0].blocked_mm = candidates[c].cut.halves[1].blocked_mm = INFINITY;
    }
    for (int way = 0; way < WAYS_UP; way++) {
        const Shadings *pairs = &search->shadings[way];
        double total = 1e-9;
        for (int i = 0; i < pairs->count; i++) total += pairs->at[i].bead_mm;
        const float per_mm = (float)(UINT16_MAX / total);
        Lanes sums[2][BLOCK] = {0};
        for (int i = 0; i < pairs->count; i++) {
            const Lanes *upper = masks + pairs->at[i].upper * BLOCK, *lower = masks + pairs->at[i].lower * BLOCK;
            const Lanes weight = (Lanes){0} + (uint16_t)(0.999F * per_mm * pairs->at[i].bead_mm);
#pragma GCC unroll 4
            for (int k = 0; k < BLOCK; k++) {
                sums[0][k] += weight & ~(upper[k] | lower[k]);
                sums[1][k] += weight & upper[k] & lower[k];
            }
        }
        for (int c = 0; c < 2 * count; c++) {
            TileSet *half = &candidates[c / 2].cut.halves[c % 2];
            const uint16_t sum = sums[c % 2][c / 2 / LANES][c / 2 % LANES];
            const double mm = sum / (double)per_mm;
            candidates[c / 2].blocked_mm[c % 2][way] = (float)mm;
            half->blocked_mm = min(half->blocked_mm, mm);
        }
    }
}

// Lists a half's tiles, and adds the flaws that take too long to find for every cut.
static void finish_half(const CutSearch *search, TrialCut *candidate, bool side) {
    const Settings *settings = search->settings;
    TileSet *half = &candidate->cut.halves[side];
    for (int i = 0; i < search->count; i++)
        if (candidate->side[i] == side) PUSH(search->arena, half->tiles, search->set->tiles.at[i]);
    Keyed ways[WAYS_UP];
    for (int way = 0; way < WAYS_UP; way++) ways[way] = (Keyed){candidate->blocked_mm[side][way], way};
    keyed_sort(ways, WAYS_UP);
    double least = INFINITY, supports = 0;
    for (int i = 0; i < WAYS_UP && blocked_cost(ways[i].key, settings) < least; i++) {
        const double own = support_cost(search->tiling, &half->tiles, ways[i].item, settings);
        if (own + blocked_cost(ways[i].key, settings) >= least) continue;
        least = own + blocked_cost(ways[i].key, settings);
        supports = own, half->blocked_mm = ways[i].key;
    }
    half->flaws +=
        supports + thinness_cost(narrowest_width(search->tiling, &half->tiles, settings->thinnest_part), settings);
}

TileSet whole_tile_set(const Task *task, const Tiling *tiling, const Settings *settings) {
    TileSet set = {.area = tiling->area, .boxes = 1, .blocked_mm = 2 * blocked_allowance(settings)};
    for (int i = 0; i < tiling->tiles.count; i++) PUSH(task->arena, set.tiles, i);
    return set;
}

Keyed *rank_ways_up(Arena *arena, const Tiling *tiling, const TileSet *set, const Settings *settings) {
    const CutSearch search = search_new(arena, tiling, set, settings);
    Keyed *ways = NEW(arena, Keyed, WAYS_UP);
    for (int way = 0; way < WAYS_UP; way++) {
        double blocked_mm = 0;
        for (int i = 0; i < search.shadings[way].count; i++) blocked_mm += search.shadings[way].at[i].bead_mm;
        ways[way] = (Keyed){blocked_cost(blocked_mm, settings) + support_cost(tiling, &set->tiles, way, settings), way};
    }
    keyed_sort(ways, WAYS_UP);
    return ways;
}

// ---- Finding the cuts

// The islands that a plane leaves. Each is named by its first tile.
typedef struct {
    int *of_tile;
    IntList names;
    double *areas;
    LIST(TileJoint) joints; // between islands
} Islands;

static Islands find_islands(Arena *arena, const CutSearch *search, const double *heights, double offset) {
    Islands islands = {sets_new(arena, search->count), .areas = NEW(arena, double, search->count)};
    for (int i = 0; i < search->joints.count; i++) {
        const TileJoint joint = search->joints.at[i];
        if ((heights[joint.a] > offset) == (heights[joint.b] > offset))
            sets_join(islands.of_tile, joint.a, joint.b);
        else
            PUSH(arena, islands.joints, joint);
    }
    for (int i = 0; i < search->count; i++) {
        const int name = islands.of_tile[i] = islands.of_tile[islands.of_tile[i]]; // a parent comes earlier
        if (name == i) PUSH(arena, islands.names, i);
        islands.areas[name] += search->tiles[i].area;
    }
    return islands;
}

// Adds a cut for each branch that hangs on the island.
static void add_branches(const CutSearch *search, Arena *scratch, const Islands *islands, int trunk, TrialCut like,
                         TrialCuts *candidates) {
    int *branches = sets_new(scratch, search->count);
    double *areas = NEW(scratch, double, search->count);
    for (int i = 0; i < islands->joints.count; i++) {
        const int a = islands->of_tile[islands->joints.at[i].a], b = islands->of_tile[islands->joints.at[i].b];
        if (a != trunk && b != trunk) sets_join(branches, a, b);
    }
    for (const int *name = islands->names.at; name < LIST_END(islands->names); name++) {
        branches[*name] = sets_find(branches, *name);
        areas[branches[*name]] += islands->areas[*name];
    }
    Heap largest = {0};
    for (const int *name = islands->names.at; name < LIST_END(islands->names); name++)
        if (*name != trunk && branches[*name] == *name) heap_push(scratch, &largest, -areas[*name], *name);
    for (int taken = 0; taken < MAX_ISLANDS && largest.count; taken++) {
        const int branch = heap_pop(&largest).item;
        if (taken && areas[branch] < square(search->settings->thinnest_part)) break;
        TrialCut candidate = like;
        candidate.side = NEW(search->arena, bool, search->count);
        for (int i = 0; i < search->count; i++) candidate.side[i] = branches[islands->of_tile[i]] == branch;
        measure_halves(search, &candidate);
        bool is_known = false;
        for (int i = 0; i < 2 * candidates->count; i++)
            is_known |= candidates->at[i / 2].cut.halves[i % 2].hash == candidate.cut.halves[0].hash;
        if (!is_known) PUSH(search->arena, *candidates, candidate);
    }
}

static void add_cuts_along(const CutSearch *search, int normal, int steps, TrialCuts *candidates) {
    const Vec3 direction = way_up(normal);
    double *heights = NEW(search->arena, double, search->count), lo = INFINITY, hi = -INFINITY;
    for (int i = 0; i < search->count; i++) {
        heights[i] = vec_dot(search->tiles[i].at, direction);
        lo = min(lo, heights[i]), hi = max(hi, heights[i]);
    }
    for (int step = 1; step < steps; step++) {
        Arena *scratch = arena_child(search->arena);
        const TrialCut like = {{.plane = {direction, mix(lo, hi, (double)step / steps)}}, normal, NULL, NULL};
        const Islands islands = find_islands(scratch, search, heights, like.cut.plane.offset);
        Heap largest = {0};
        for (int i = 0; i < islands.names.count; i++)
            heap_push(scratch, &largest, -islands.areas[islands.names.at[i]], islands.names.at[i]);
        for (int taken = 0; taken < 2 && largest.count > 1; taken++)
            add_branches(search, scratch, &islands, heap_pop(&largest).item, like, candidates);
        arena_free(scratch);
    }
}

static double cut_cost(const PlaneCut *cut, const Settings *settings) {
    return cut->cost + set_cost(&cut->halves[0], settings) + set_cost(&cut->halves[1], settings);
}

PlaneCuts list_cuts(Arena *arena, Arena *scratch, const Tiling *tiling, const TileSet *set, const Settings *settings) {
    const CutSearch search = search_new(scratch, tiling, set, settings);
    TrialCuts all = {0};
    for (int normal = 0; normal < CUBE_AXES; normal++)
        add_cuts_along(&search, normal, normal < 3 ? STEPS : STEPS / 2, &all);
    Lanes *masks = NEW(scratch, Lanes, search.count * BLOCK);
    Heap best = {0}, finished = {0};
    for (int first = 0; first < all.count; first += BLOCK * LANES)
        sum_shadings(&search, masks, all.at + first, min_int(BLOCK * LANES, all.count - first));
    for (int i = 0; i < all.count; i++) heap_push(scratch, &best, cut_cost(&all.at[i].cut, settings), i);
    for (int taken[CUBE_AXES] = {0}; best.count && finished.count < 2 * KEPT_CUTS;) {
        const int number = heap_pop(&best).item;
        TrialCut *candidate = &all.at[number];
        if (taken[candidate->normal]++ >= PER_NORMAL) continue;
        for (int side = 0; side < 2; side++) finish_half(&search, candidate, side);
        heap_push(scratch, &finished, cut_cost(&candidate->cut, settings), number);
    }
    PlaneCuts cuts = {0};
    while (finished.count && cuts.count < KEPT_CUTS) {
        PlaneCut cut = all.at[heap_pop(&finished).item].cut;
        for (int side = 0; side < 2; side++) {
            IntList *tiles = &cut.halves[side].tiles;
            *tiles = (IntList){COPY(arena, int, tiles->at, tiles->count), tiles->count, 0};
        }
        PUSH(arena, cuts, cut);
    }
    return cuts;
}
