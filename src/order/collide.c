// Elements are threaded on towers, each element of a tower following the one before. What must precede an element
// is then one count for each tower, and only the rest of each tower has to be tested against it, from the top down.
#include "order/collide.h"

#include "base/limits.h"
#include "base/vectorize.h"

#include <string.h>

typedef struct {
    int tower, place;
    int *before; // for each tower that there was then: how many of its elements must come first
    int known_towers;
    bool leaves_layer; // with a fill. Otherwise nothing of its own layer can be in its way.
} Threaded;

// The boxes are those that the tip sweeps.
typedef struct {
    int element;
    Box own;
    Box span; // of the span_length places that end here
} Storey;

typedef struct {
    LIST(Storey) storeys;
    Box swept;
} Tower;

// As in a Fenwick tree, so that a few spans make up any run of places.
static int span_length(int place) { return (place + 1) & -(place + 1); }

typedef struct {
    Arena *arena;
    const Element *elements;
    Threaded *threaded;
    LIST(Tower) towers;
    int *implied; // for each tower: how many of its elements must precede one of those found
    const Clearance *clearance;
    const LongLinks *links;
} Towers;

static bool must_precede(const Towers *towers, int earlier, int later) {
    const Threaded *a = &towers->threaded[earlier], *b = &towers->threaded[later];
    return a->tower < b->known_towers && a->place < b->before[a->tower];
}

VECTORIZED static void raise_counts(int *restrict counts, const int *restrict others, int count) {
    for (int c = 0; c < count; c++) counts[c] = max_int(counts[c], others[c]);
}

static void follow(Towers *towers, int earlier, int later) {
    const Threaded *a = &towers->threaded[earlier];
    int *before = towers->threaded[later].before;
    raise_counts(before, a->before, a->known_towers);
    before[a->tower] = max_int(before[a->tower], a->place + 1);
}

static bool obstructs_or_bars_link(const Towers *towers, int standing, int printed) {
    const Element *element = &towers->elements[standing];
    if (obstructs(towers->clearance, element, &towers->elements[printed])) return true;
    for (int i = 0; i < towers->links[printed].count; i++) {
        Straight straight;
        const LongLink *link = &towers->links[printed].at[i];
        // A link is run at once after one of its ends, and so before all that must follow either.
        if (link->other == standing || (link->other < standing && must_precede(towers, link->other, standing)))
            continue;
        if (obstructs(towers->clearance, element, straight_element(&straight, link->from, link->to, 0))) return true;
    }
    for (int i = 0; i < towers->links[standing].count; i++) { // a link is a bead too
        Straight straight;
        const LongLink *link = &towers->links[standing].at[i];
        const Element *bead =
            link_at_highest(&straight, link->from, link->to, element->points[0].thickness, element->half_width);
        if (towers->elements[printed].layer < element->layer && printed != link->other &&
            obstructs(towers->clearance, bead, &towers->elements[printed]))
            return true;
    }
    return false;
}

static bool share_a_layer(const Towers *towers, int a, int b) {
    return towers->elements[a].layer == towers->elements[b].layer && !towers->threaded[a].leaves_layer &&
           !towers->threaded[b].leaves_layer;
}

static Box box_with_links(const Towers *towers, int element) {
    Box box = towers->elements[element].boxes[1];
    const LongLinks *links = &towers->links[element];
    for (int i = 0; i < links->count; i++) box = box_add(box_add(box, links->at[i].from), links->at[i].to);
    return box;
}

// Returns the highest element of a tower, from place `first` up, that `element` would obstruct, or -1.
static int highest_obstructed(const Towers *towers, int element, const Box *box, const Tower *tower, int first) {
    double half_width = towers->elements[element].half_width;
    int place = tower->storeys.count - 1;
    if (place < first) return -1;
    double safe = safe_rise(towers->clearance, box, half_width, &tower->swept);
    if (box->hi.z - tower->swept.lo.z <= safe) return -1;
    while (place >= first) {
        const Storey *storey = &tower->storeys.at[place];
        if (box->hi.z - storey->span.lo.z <= safe || !may_obstruct(towers->clearance, box, half_width, &storey->span)) {
            place -= span_length(place);
            continue;
        }
        if (box->hi.z - storey->own.lo.z > safe && !share_a_layer(towers, element, storey->element) &&
            obstructs_or_bars_link(towers, element, storey->element))
            return storey->element;
        place--;
    }
    return -1;
}

// Lists the highest element of each tower that `element` would obstruct.
static void find_obstructed(Towers *towers, int element, IntList *found) {
    Box box = box_with_links(towers, element);
    found->count = 0;
    memset(towers->implied, 0, (size_t)towers->towers.count * sizeof(int));
    for (int c = 0; c < towers->towers.count; c++) {
        int lower =
            highest_obstructed(towers, element, &box, &towers->towers.at[c], towers->threaded[element].before[c]);
        if (lower < 0) continue;
        PUSH(towers->arena, *found, lower);
        follow(towers, lower, element);
        raise_counts(towers->implied, towers->threaded[lower].before, towers->threaded[lower].known_towers);
    }
}

static bool is_implied(const Towers *towers, int found) {
    return towers->threaded[found].place < towers->implied[towers->threaded[found].tower];
}

static void add_storey(Arena *arena, Tower *tower, int element, Box box) {
    Storey storey = {element, box, box};
    int place = tower->storeys.count;
    for (int below = place - 1; below > place - span_length(place); below -= span_length(below))
        storey.span = box_join(storey.span, tower->storeys.at[below].span);
    tower->swept = box_join(tower->swept, box);
    PUSH(arena, tower->storeys, storey);
}

// Continues the tower of the element beneath, or else one that has ended below, or starts a new one.
static void thread_element(Towers *towers, int element, int beneath) {
    Threaded *threaded = &towers->threaded[element];
    int chosen = beneath >= 0 ? towers->threaded[beneath].tower : -1;
    for (int c = 0; c < towers->towers.count && chosen < 0; c++) {
        const Tower *tower = &towers->towers.at[c];
        int top = tower->storeys.at[tower->storeys.count - 1].element;
        bool has_ended = towers->elements[top].layer < towers->elements[element].layer - 1;
        if (has_ended && threaded->before[c] == tower->storeys.count) chosen = c;
    }
    if (chosen < 0) {
        chosen = towers->towers.count;
        PUSH(towers->arena, towers->towers, (Tower){.swept = box_empty()});
    }
    threaded->tower = chosen;
    threaded->place = towers->towers.at[chosen].storeys.count;
    add_storey(towers->arena, &towers->towers.at[chosen], element, box_with_links(towers, element));
}

static bool ends_tower(const Towers *towers, int element) {
    const Threaded *threaded = &towers->threaded[element];
    return threaded->place == towers->towers.at[threaded->tower].storeys.count - 1;
}

static EdgeKind collision_kind(const Towers *towers, int lower, int higher) {
    double rise = towers->elements[higher].boxes[1].hi.z - towers->elements[lower].boxes[1].lo.z;
    return rise > towers->clearance->nozzle.length ? EDGE_CARRIAGE : EDGE_NOZZLE;
}

static int last_finished_layer(const Towers *towers, int element) {
    int unfinished = towers->elements[element].layer;
    for (int c = 0; c < towers->towers.count; c++) {
        const Tower *tower = &towers->towers.at[c];
        int place = towers->threaded[element].before[c];
        if (place < tower->storeys.count)
            unfinished = min_int(unfinished, towers->elements[tower->storeys.at[place].element].layer);
    }
    return unfinished - 1;
}

oc_status add_collision_edges(const Task *task, const Elements *elements, const Clearance *clearance,
                              const LongLinks *links, Graph *graph) {
    Arena *scratch = arena_child(task->arena);
    Towers towers = {scratch,
                     elements->list.at,
                     NEW(scratch, Threaded, graph->node_count),
                     .clearance = clearance,
                     .links = links,
                     .implied = NEW(scratch, int, graph->node_count)};
    RESERVE(scratch, towers.towers, 1);
    graph->layer = NEW(task->arena, int, graph->node_count);
    graph->finished = NEW(task->arena, int, graph->node_count);
    IntList found = {0};
    double pairs = 0;
    for (int e = 0, next = 0, given = graph->edges.count; e < graph->node_count; e++) {
        if ((pairs += towers.towers.count) > MAX_ORDER_PAIRS)
            return FAIL(task, OC_ERROR_LIMIT,
                        "the layers fall into too many separate pieces to put in order (%d side by side); smooth or "
                        "repair the model, or print fewer parts at once",
                        towers.towers.count);
        if (e % 1024 == 1023) task_poll(task);
        towers.threaded[e] = (Threaded){.before = NEW(scratch, int, towers.towers.count),
                                        .known_towers = towers.towers.count,
                                        .leaves_layer = fill_rise(&towers.elements[e]) != 0};
        int beneath = -1;
        for (; next < given && graph->edges.at[next].to == e; next++) {
            Edge edge = graph->edges.at[next];
            if (!edge_orders(edge)) continue;
            follow(&towers, edge.from, e);
            if (beneath < 0 && ends_tower(&towers, edge.from)) beneath = edge.from;
        }
        find_obstructed(&towers, e, &found);
        for (int i = 0; i < found.count; i++)
            if (!is_implied(&towers, found.at[i]))
                PUSH(task->arena, graph->edges, (Edge){found.at[i], e, collision_kind(&towers, found.at[i], e)});
        graph->layer[e] = towers.elements[e].layer;
        graph->finished[e] = last_finished_layer(&towers, e);
        thread_element(&towers, e, beneath);
    }
    arena_free(scratch);
    return OC_OK;
}
