// Elements are threaded on towers, each element of a tower following the one before. What must precede an element
// is then one count for each tower, and only the rest of each tower has to be tested against it, from the top down.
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
} CollisionTest;

static bool is_too_high(const CollisionTest *test, double rise, double distance_squared) {
    double distance = max(0, sqrt(distance_squared) - test->side_margin);
    return rise > nozzle_clearance(&test->nozzle, distance, test->higher->half_width) + test->height_margin;
}

static bool stretches_collide(const CollisionTest *test, Vec3 a0, Vec3 a1, Vec3 b0, Vec3 b1) {
    double u, v, distance_squared = stretches_approach(a0, a1, b0, b1, &u, &v);
    if (!is_too_high(test, max(b0.z, b1.z) - min(a0.z, a1.z), distance_squared)) return false;
    double rise_a = fabs(a1.z - a0.z), rise_b = fabs(b1.z - b0.z);
    if (rise_a + rise_b <= test->level_enough ||
        is_too_high(test, mix(b0.z, b1.z, v) - mix(a0.z, a1.z, u), distance_squared))
        return true;
    Vec3 a = vec_mix(a0, a1, 0.5), b = vec_mix(b0, b1, 0.5);
    if (rise_a > rise_b) return stretches_collide(test, a0, a, b0, b1) || stretches_collide(test, a, a1, b0, b1);
    return stretches_collide(test, a0, a1, b0, b) || stretches_collide(test, a0, a1, b, b1);
}

static bool may_collide(const CollisionTest *test, const Box *lower, const Box *higher) {
    return is_too_high(test, higher->hi.z - lower->lo.z, box_flat_distance_squared(lower, higher));
}

static bool leaves_collide(const CollisionTest *test, int node_a, int node_b) {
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

static bool nodes_collide(const CollisionTest *test, int node_a, int node_b) {
    const Element *a = test->lower, *b = test->higher;
    if (!may_collide(test, &a->boxes[node_a], &b->boxes[node_b])) return false;
    if (node_a >= a->leaves && node_b >= b->leaves) return leaves_collide(test, node_a, node_b);
    if (should_open_first(a, node_a, b, node_b))
        return nodes_collide(test, 2 * node_a, node_b) || nodes_collide(test, 2 * node_a + 1, node_b);
    return nodes_collide(test, node_a, 2 * node_b) || nodes_collide(test, node_a, 2 * node_b + 1);
}

typedef struct {
    int tower, place;
    int *before; // for each tower that there was then: how many of its elements must come first
    int known_towers;
} Threaded;

typedef struct {
    Arena *arena;
    const Element *elements;
    Threaded *threaded;
    LIST(IntList) towers;
    CollisionTest test;
} Towers;

static bool must_precede(const Towers *towers, int earlier, int later) {
    const Threaded *a = &towers->threaded[earlier], *b = &towers->threaded[later];
    return a->tower < b->known_towers && a->place < b->before[a->tower];
}

static void follow(Towers *towers, int earlier, int later) {
    const Threaded *a = &towers->threaded[earlier];
    int *before = towers->threaded[later].before;
    for (int c = 0; c < a->known_towers; c++) before[c] = max_int(before[c], a->before[c]);
    before[a->tower] = max_int(before[a->tower], a->place + 1);
}

// Lists the highest element of each tower that `element` would obstruct.
static void find_obstructed(Towers *towers, int element, IntList *found) {
    CollisionTest *test = &towers->test;
    test->higher = &towers->elements[element];
    found->count = 0;
    for (int c = 0; c < towers->towers.count; c++) {
        const IntList *tower = &towers->towers.at[c];
        for (int place = tower->count - 1; place >= towers->threaded[element].before[c]; place--) {
            test->lower = &towers->elements[tower->at[place]];
            if (test->lower->layer == test->higher->layer || !nodes_collide(test, 1, 1)) continue;
            PUSH(towers->arena, *found, tower->at[place]);
            follow(towers, tower->at[place], element);
            break;
        }
    }
}

static bool is_implied(const Towers *towers, int earlier, const IntList *found) {
    for (int i = 0; i < found->count; i++)
        if (must_precede(towers, earlier, found->at[i])) return true;
    return false;
}

// Continues the tower of the element beneath, or else one that has ended below, or starts a new one.
static void thread_element(Towers *towers, int element, int beneath) {
    Threaded *threaded = &towers->threaded[element];
    int chosen = beneath >= 0 ? towers->threaded[beneath].tower : -1;
    for (int c = 0; c < towers->towers.count && chosen < 0; c++) {
        const IntList *tower = &towers->towers.at[c];
        bool has_ended = towers->elements[tower->at[tower->count - 1]].layer < towers->elements[element].layer - 1;
        if (has_ended && threaded->before[c] == tower->count) chosen = c;
    }
    if (chosen < 0) {
        chosen = towers->towers.count;
        PUSH(towers->arena, towers->towers, (IntList){0});
    }
    threaded->tower = chosen;
    threaded->place = towers->towers.at[chosen].count;
    PUSH(towers->arena, towers->towers.at[chosen], element);
}

static bool ends_tower(const Towers *towers, int element) {
    const Threaded *threaded = &towers->threaded[element];
    return threaded->place == towers->towers.at[threaded->tower].count - 1;
}

static EdgeKind collision_kind(const Towers *towers, int lower, int higher) {
    double rise = towers->elements[higher].boxes[1].hi.z - towers->elements[lower].boxes[1].lo.z;
    return rise > towers->test.nozzle.length ? EDGE_CARRIAGE : EDGE_NOZZLE;
}

oc_status add_collision_edges(const Task *task, const Elements *elements, const Settings *settings, double spread,
                              Graph *graph) {
    Arena *scratch = arena_child(task->arena);
    Towers towers = {scratch, elements->list.at, NEW(scratch, Threaded, graph->node_count),
                     .test = {.nozzle = nozzle_from_settings(settings),
                              2 * spread + SIDE_MARGIN * settings->bead_width, // the nozzle moves, and the bead
                              HEIGHT_MARGIN * settings->layer_height,
                              LEVEL_ENOUGH * settings->layer_height}};
    RESERVE(scratch, towers.towers, 1);
    IntList found = {0};
    double pairs = 0;
    for (int e = 0, next = 0, given = graph->edges.count; e < graph->node_count; e++) {
        if ((pairs += towers.towers.count) > MAX_ORDER_PAIRS)
            return FAIL(task, OC_ERROR_LIMIT,
                        "the layers fall into too many separate pieces to put in order (%d side by side); smooth or "
                        "repair the model, or print fewer parts at once",
                        towers.towers.count);
        if (e % 1024 == 1023) task_poll(task);
        towers.threaded[e] = (Threaded){.before = NEW(scratch, int, towers.towers.count), towers.towers.count};
        int beneath = -1;
        for (; next < given && graph->edges.at[next].to == e; next++) {
            Edge edge = graph->edges.at[next];
            if (!edge_orders(edge)) continue;
            follow(&towers, edge.from, e);
            if (beneath < 0 && ends_tower(&towers, edge.from)) beneath = edge.from;
        }
        find_obstructed(&towers, e, &found);
        for (int i = 0; i < found.count; i++)
            if (!is_implied(&towers, found.at[i], &found))
                PUSH(task->arena, graph->edges, (Edge){found.at[i], e, collision_kind(&towers, found.at[i], e)});
        thread_element(&towers, e, beneath);
    }
    arena_free(scratch);
    return OC_OK;
}
