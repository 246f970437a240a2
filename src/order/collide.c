// Elements are threaded on towers, each element of a tower following the one before. What must precede an element
// is then one count for each tower, and only the rest of each tower has to be tested against it, from the top down.
#include "order/collide.h"

#include "base/limits.h"

typedef struct {
    int tower, place;
    int *before; // for each tower that there was then: how many of its elements must come first
    int known_towers;
    bool leaves_layer; // with a fill. Otherwise nothing of its own layer can be in its way.
    Box swept;         // by the tip, for this element and all of its tower beneath
} Threaded;

typedef struct {
    Arena *arena;
    const Element *elements;
    Threaded *threaded;
    LIST(IntList) towers;
    const Clearance *clearance;
    const LongLinks *links;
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
        Vec3 from = link->from; // it may climb a layer before it crosses
        from.z = clamp(link->to.z, from.z, from.z + element->points[0].thickness);
        const Element *bead = straight_element(&straight, from, link->to, element->half_width);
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

// Lists the highest element of each tower that `element` would obstruct.
static void find_obstructed(Towers *towers, int element, IntList *found) {
    const Element *standing = &towers->elements[element];
    Box box = box_with_links(towers, element);
    found->count = 0;
    for (int c = 0; c < towers->towers.count; c++) {
        const IntList *tower = &towers->towers.at[c];
        for (int place = tower->count - 1; place >= towers->threaded[element].before[c]; place--) {
            int lower = tower->at[place];
            if (!may_obstruct(towers->clearance, &box, standing->half_width, &towers->threaded[lower].swept)) break;
            if (share_a_layer(towers, element, lower) || !obstructs_or_bars_link(towers, element, lower)) continue;
            PUSH(towers->arena, *found, lower);
            follow(towers, lower, element);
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
    threaded->swept = box_with_links(towers, element);
    if (threaded->place > 0)
        threaded->swept =
            box_join(threaded->swept, towers->threaded[towers->towers.at[chosen].at[threaded->place - 1]].swept);
    PUSH(towers->arena, towers->towers.at[chosen], element);
}

static bool ends_tower(const Towers *towers, int element) {
    const Threaded *threaded = &towers->threaded[element];
    return threaded->place == towers->towers.at[threaded->tower].count - 1;
}

static EdgeKind collision_kind(const Towers *towers, int lower, int higher) {
    double rise = towers->elements[higher].boxes[1].hi.z - towers->elements[lower].boxes[1].lo.z;
    return rise > towers->clearance->nozzle.length ? EDGE_CARRIAGE : EDGE_NOZZLE;
}

static int last_finished_layer(const Towers *towers, int element) {
    int unfinished = towers->elements[element].layer;
    for (int c = 0; c < towers->towers.count; c++) {
        const IntList *tower = &towers->towers.at[c];
        int place = towers->threaded[element].before[c];
        if (place < tower->count) unfinished = min_int(unfinished, towers->elements[tower->at[place]].layer);
    }
    return unfinished - 1;
}

oc_status add_collision_edges(const Task *task, const Elements *elements, const Clearance *clearance,
                              const LongLinks *links, Graph *graph) {
    Arena *scratch = arena_child(task->arena);
    Towers towers = {scratch, elements->list.at, NEW(scratch, Threaded, graph->node_count), .clearance = clearance,
                     .links = links};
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
            if (!is_implied(&towers, found.at[i], &found))
                PUSH(task->arena, graph->edges, (Edge){found.at[i], e, collision_kind(&towers, found.at[i], e)});
        graph->layer[e] = towers.elements[e].layer;
        graph->finished[e] = last_finished_layer(&towers, e);
        thread_element(&towers, e, beneath);
    }
    arena_free(scratch);
    return OC_OK;
}
