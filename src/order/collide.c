// Elements are threaded on chains, each element of a chain following the one before. What must precede an element
// is then one count for each chain, and only the rest of each chain has to be tested against it, from the top down.
#include "order/collide.h"

#include "base/limits.h"
#include "printer/nozzle.h"

static const double SIDE_MARGIN = 0.02;   // bead widths, for links and blends that cut a corner
static const double HEIGHT_MARGIN = 0.02; // layers by which a bead may be too high: rounding must not make an edge
static const double LEVEL_ENOUGH = 0.25;  // layers of rise over which two stretches count as level

// Asks whether `higher`, if printed first, would be in the way at `lower`.
typedef struct {
    Nozzle nozzle;
    double side_margin, height_margin, level_enough; // mm
    const Element *lower, *higher;
} Test;

static bool is_too_high(const Test *test, double rise, double distance_squared) {
    double distance = most(0, sqrt(distance_squared) - test->side_margin);
    return rise > nozzle_clearance(&test->nozzle, distance, test->higher->half_width) + test->height_margin;
}

static bool stretches_collide(const Test *test, Vec3 a0, Vec3 a1, Vec3 b0, Vec3 b1) {
    double u, v, distance_squared = stretches_approach(a0, a1, b0, b1, &u, &v);
    if (!is_too_high(test, most(b0.z, b1.z) - least(a0.z, a1.z), distance_squared)) return false;
    double rise_a = fabs(a1.z - a0.z), rise_b = fabs(b1.z - b0.z);
    if (rise_a + rise_b <= test->level_enough ||
        is_too_high(test, mix(b0.z, b1.z, v) - mix(a0.z, a1.z, u), distance_squared))
        return true;
    Vec3 a = vec_mix(a0, a1, 0.5), b = vec_mix(b0, b1, 0.5);
    if (rise_a > rise_b) return stretches_collide(test, a0, a, b0, b1) || stretches_collide(test, a, a1, b0, b1);
    return stretches_collide(test, a0, a1, b0, b) || stretches_collide(test, a0, a1, b, b1);
}

static bool may_collide(const Test *test, const Box *lower, const Box *higher) {
    return is_too_high(test, higher->hi.z - lower->lo.z, box_flat_distance_squared(lower, higher));
}

static bool leaves_collide(const Test *test, int node_a, int node_b) {
    const BeadPoint *a = test->lower->points, *b = test->higher->points;
    Stretches run_a = leaf_stretches(test->lower, node_a), run_b = leaf_stretches(test->higher, node_b);
    for (int i = run_a.first; i < run_a.end; i++) {
        Box box = box_add((Box){a[i].tip, a[i].tip}, a[i + 1].tip);
        if (!may_collide(test, &box, &test->higher->boxes[node_b])) continue;
        for (int j = run_b.first; j < run_b.end; j++)
            if (stretches_collide(test, a[i].tip, a[i + 1].tip, b[j].tip, b[j + 1].tip)) return true;
    }
    return false;
}

static bool nodes_collide(const Test *test, int node_a, int node_b) {
    const Element *a = test->lower, *b = test->higher;
    if (!may_collide(test, &a->boxes[node_a], &b->boxes[node_b])) return false;
    if (node_a >= a->leaves && node_b >= b->leaves) return leaves_collide(test, node_a, node_b);
    if (should_open_first(a, node_a, b, node_b))
        return nodes_collide(test, 2 * node_a, node_b) || nodes_collide(test, 2 * node_a + 1, node_b);
    return nodes_collide(test, node_a, 2 * node_b) || nodes_collide(test, node_a, 2 * node_b + 1);
}

typedef struct {
    int chain, place;
    int *before; // for each chain that there was then: how many of its elements must come first
    int known_chains;
} Threaded;

typedef struct {
    Arena *arena;
    const Element *elements;
    Threaded *threaded;
    LIST(IntList) chains;
    Test test;
} Chains;

static bool must_precede(const Chains *chains, int earlier, int later) {
    const Threaded *a = &chains->threaded[earlier], *b = &chains->threaded[later];
    return a->chain < b->known_chains && a->place < b->before[a->chain];
}

static void follow(Chains *chains, int earlier, int later) {
    const Threaded *a = &chains->threaded[earlier];
    int *before = chains->threaded[later].before;
    for (int c = 0; c < a->known_chains; c++) before[c] = most_int(before[c], a->before[c]);
    before[a->chain] = most_int(before[a->chain], a->place + 1);
}

// Lists the highest element of each chain that `element` would obstruct.
static void find_obstructed(Chains *chains, int element, IntList *found) {
    Test *test = &chains->test;
    test->higher = &chains->elements[element];
    found->count = 0;
    for (int c = 0; c < chains->chains.count; c++) {
        const IntList *chain = &chains->chains.at[c];
        for (int place = chain->count - 1; place >= chains->threaded[element].before[c]; place--) {
            test->lower = &chains->elements[chain->at[place]];
            if (test->lower->layer == test->higher->layer || !nodes_collide(test, 1, 1)) continue;
            PUSH(chains->arena, *found, chain->at[place]);
            follow(chains, chain->at[place], element);
            break;
        }
    }
}

static bool is_implied(const Chains *chains, int earlier, const IntList *found) {
    for (int i = 0; i < found->count; i++)
        if (must_precede(chains, earlier, found->at[i])) return true;
    return false;
}

// Continues the chain of the element beneath, or else one that has ended below, or starts a new one.
static void thread_element(Chains *chains, int element, int beneath) {
    Threaded *threaded = &chains->threaded[element];
    int chosen = beneath >= 0 ? chains->threaded[beneath].chain : -1;
    for (int c = 0; c < chains->chains.count && chosen < 0; c++) {
        const IntList *chain = &chains->chains.at[c];
        bool has_ended = chains->elements[chain->at[chain->count - 1]].layer < chains->elements[element].layer - 1;
        if (has_ended && threaded->before[c] == chain->count) chosen = c;
    }
    if (chosen < 0) {
        chosen = chains->chains.count;
        PUSH(chains->arena, chains->chains, (IntList){0});
    }
    threaded->chain = chosen;
    threaded->place = chains->chains.at[chosen].count;
    PUSH(chains->arena, chains->chains.at[chosen], element);
}

static bool ends_chain(const Chains *chains, int element) {
    const Threaded *threaded = &chains->threaded[element];
    return threaded->place == chains->chains.at[threaded->chain].count - 1;
}

static EdgeKind collision_kind(const Chains *chains, int lower, int higher) {
    double rise = chains->elements[higher].boxes[1].hi.z - chains->elements[lower].boxes[1].lo.z;
    return rise > chains->test.nozzle.length ? EDGE_CARRIAGE : EDGE_NOZZLE;
}

oc_status add_collision_edges(const Task *task, const Elements *elements, const Settings *settings, double spread,
                              Graph *graph) {
    Arena *scratch = arena_child(task->arena);
    Chains chains = {scratch, elements->list.at, NEW(scratch, Threaded, graph->node_count),
                     .test = {.nozzle = nozzle_from_settings(settings),
                              2 * spread + SIDE_MARGIN * settings->bead_width, // the nozzle moves, and the bead
                              HEIGHT_MARGIN * settings->layer_height,
                              LEVEL_ENOUGH * settings->layer_height}};
    RESERVE(scratch, chains.chains, 1);
    IntList found = {0};
    double pairs = 0;
    for (int e = 0, next = 0, given = graph->edges.count; e < graph->node_count; e++) {
        if ((pairs += chains.chains.count) > MOST_ORDER_PAIRS)
            return FAIL(task, OC_ERROR_LIMIT,
                        "the layers fall into too many separate pieces to put in order (%d side by side); smooth or "
                        "repair the model, or print fewer parts at once",
                        chains.chains.count);
        if (e % 1024 == 1023) task_poll(task);
        chains.threaded[e] = (Threaded){.before = NEW(scratch, int, chains.chains.count), chains.chains.count};
        int beneath = -1;
        for (; next < given && graph->edges.at[next].to == e; next++) {
            Edge edge = graph->edges.at[next];
            if (!edge_orders(edge)) continue;
            follow(&chains, edge.from, e);
            if (beneath < 0 && ends_chain(&chains, edge.from)) beneath = edge.from;
        }
        find_obstructed(&chains, e, &found);
        for (int i = 0; i < found.count; i++)
            if (!is_implied(&chains, found.at[i], &found))
                PUSH(task->arena, graph->edges, (Edge){found.at[i], e, collision_kind(&chains, found.at[i], e)});
        thread_element(&chains, e, beneath);
    }
    arena_free(scratch);
    return OC_OK;
}
