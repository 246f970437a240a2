// A beam search. Each round cuts the worst part of each of the best few divisions, in each of its best few ways. Once
// all of a division's parts look printable they are really cut and sliced; one that fails is cut again in a later
// round.
#include "split/search.h"

#include "base/heap.h"
#include "split/part.h"

enum { BEAM_WIDTH = 12, MAX_ROUNDS = 7, TRIALS_A_ROUND = 8 };

// A node of the tree of all cuts that were tried. Divisions share them, and with them what is known.
typedef struct CutNode {
    const TileSet *set;
    struct CutNode *parent;
    int cut; // of the parent's
    double cost;
    enum { UNTRIED, SOUND, UNSOUND } verdict;
    SplitPart part; // its mesh is cut when it is first needed
    bool is_listed;
    PlaneCuts cuts;
    struct CutNode *halves; // two for each cut
} CutNode;

typedef struct {
    CutNode *parts[MAX_ROUNDS + 1];
    int count;
    double cuts_cost;
} Division;

typedef LIST(Division) Divisions;

typedef struct {
    const Settings *settings;
    Tiling tiling;
    LIST(CutNode *) unlisted;
    int trials_left;
} DivisionSearch;

static void list_cuts_of(const Task *worker, Arena *scratch, int index, void *data) {
    const DivisionSearch *search = data;
    CutNode *node = search->unlisted.at[index];
    node->cuts = list_cuts(worker->arena, scratch, &search->tiling, node->set, search->settings);
    node->halves = NEW(worker->arena, CutNode, 2 * node->cuts.count);
    for (int i = 0; i < 2 * node->cuts.count; i++) {
        const TileSet *set = &node->cuts.at[i / 2].halves[i % 2];
        node->halves[i] = (CutNode){set, node, i / 2, .cost = set_cost(set, search->settings)};
    }
}

// Returns false if the mesh does not part where its tiles do.
static bool cut_out(const Task *task, const DivisionSearch *search, CutNode *node) {
    if (node->part.mesh.triangle_count) return true;
    Mesh halves[2];
    CutNode *parent = node->parent;
    if (!cut_out(task, search, parent) ||
        !cut_mesh(task, &parent->part.mesh, &search->tiling, &parent->cuts.at[node->cut], halves)) {
        node->cost = INFINITY;
        return false;
    }
    for (int side = 0; side < 2; side++) parent->halves[2 * node->cut + side].part.mesh = halves[side];
    return true;
}

static void try_part(const Task *task, DivisionSearch *search, CutNode *node) {
    node->verdict = UNSOUND;
    if (!cut_out(task, search, node)) return;
    search->trials_left--;
    stand_cut_part(task, search->settings, &search->tiling, node->set, &node->part);
    if (is_sound(&node->part.proof, search->settings)) node->verdict = SOUND;
    node->cost = node->verdict == SOUND ? node->set->flaws : max(node->cost, node->set->flaws + 1);
}

static bool looks_printable(const CutNode *node, const Settings *settings) {
    return node->verdict == SOUND || (node->verdict == UNTRIED && node->set->boxes == 1 &&
                                      node->set->blocked_mm <= ROUGHNESS * blocked_allowance(settings));
}

// Returns the place of the part that is least likely to print, of those not shown to; or -1.
static int worst_part(const Division *division, const Settings *settings) {
    int worst = -1;
    double most = 0;
    for (int i = 0; i < division->count; i++) {
        const CutNode *node = division->parts[i];
        const double doubt = node->cost - node->set->flaws + !looks_printable(node, settings);
        if (node->verdict != SOUND && (worst < 0 || doubt > most)) worst = i, most = doubt;
    }
    return worst;
}

static bool prove_division(const Task *task, DivisionSearch *search, const Division *division) {
    for (int worst; (worst = worst_part(division, search->settings)) >= 0;) {
        if (!looks_printable(division->parts[worst], search->settings) || search->trials_left <= 0) return false;
        try_part(task, search, division->parts[worst]);
        search->trials_left += division->parts[worst]->verdict == SOUND; // only failures are wasted
    }
    return true;
}

static double division_cost(const Division *division) {
    double cost = division->cuts_cost;
    for (int i = 0; i < division->count; i++) cost += division->parts[i]->cost;
    return cost;
}

static uint64_t division_hash(const Division *division) {
    uint64_t hash = 0;
    for (int i = 0; i < division->count; i++)
        hash += division->parts[i]->set->hash * (division->parts[i]->set->hash >> 31);
    return hash;
}

// Returns the best first, and no two alike.
static Divisions best_divisions(Arena *arena, const Divisions *all, int count) {
    Heap order = {0};
    for (int i = 0; i < all->count; i++) heap_push(arena, &order, division_cost(&all->at[i]), i);
    Divisions best = {0};
    while (order.count && best.count < count && order.at[0].key < INFINITY) {
        const Division *division = &all->at[heap_pop(&order).item];
        bool is_known = false;
        for (int i = 0; i < best.count; i++) is_known |= division_hash(&best.at[i]) == division_hash(division);
        if (!is_known) PUSH(arena, best, *division);
    }
    return best;
}

static Divisions cut_each(const Task *task, DivisionSearch *search, const Divisions *beam) {
    search->unlisted.count = 0;
    for (int i = 0; i < beam->count; i++) {
        CutNode *node = beam->at[i].parts[max_int(0, worst_part(&beam->at[i], search->settings))];
        if (!node->is_listed) PUSH(task->arena, search->unlisted, node);
        node->is_listed = true;
    }
    task_parallel(task, search->unlisted.count, list_cuts_of, search);
    Divisions next = {0};
    for (int i = 0; i < beam->count; i++) {
        const int worst = max_int(0, worst_part(&beam->at[i], search->settings));
        const CutNode *node = beam->at[i].parts[worst];
        for (int cut = 0; cut < node->cuts.count; cut++) {
            Division division = beam->at[i];
            division.parts[worst] = &node->halves[2 * cut];
            division.parts[division.count++] = &node->halves[2 * cut + 1];
            division.cuts_cost += node->cuts.at[cut].cost;
            PUSH(task->arena, next, division);
        }
    }
    return best_divisions(task->arena, &next, next.count);
}

static bool hand_over(const Task *task, const DivisionSearch *search, const Division *division, Split *split,
                      Meshes *waiting) {
    for (int i = 0; i < division->count; i++)
        if (!cut_out(task, search, division->parts[i])) return false;
    for (int i = 0; i < division->count; i++) {
        const CutNode *node = division->parts[i];
        if (node->verdict == SOUND)
            PUSH(task->arena, split->parts, node->part);
        else
            PUSH(task->arena, *waiting, node->part.mesh);
    }
    return true;
}

bool cut_into_parts(const Task *task, const Mesh *mesh, const Settings *settings, Split *split, Meshes *waiting) {
    DivisionSearch search = {.settings = settings, .tiling = tile_mesh(task, mesh, settings)};
    const TileSet all = whole_tile_set(task, &search.tiling, settings);
    CutNode root = {&all, .verdict = UNSOUND, .part = {.mesh = *mesh}};
    Divisions beam = {0};
    PUSH(task->arena, beam, (Division){{&root}, 1, 0});
    for (int round = 0; round < MAX_ROUNDS; round++) {
        const Divisions next = cut_each(task, &search, &beam);
        if (!next.count) break;
        search.trials_left = TRIALS_A_ROUND;
        const double dearest = division_cost(&next.at[0]) + 1; // beyond that, one more part is the better price
        for (int i = 0; i < next.count && division_cost(&next.at[i]) < dearest; i++)
            if (prove_division(task, &search, &next.at[i]))
                return hand_over(task, &search, &next.at[i], split, waiting);
        const Divisions best = best_divisions(task->arena, &next, BEAM_WIDTH);
        if (!best.count) break;
        beam = best;
    }
    for (int i = 0; i < beam.count && beam.at[0].count > 1; i++)
        if (hand_over(task, &search, &beam.at[i], split, waiting)) return true;
    return false;
}
