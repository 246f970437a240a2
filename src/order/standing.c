// Running heights end each search: in a plain vase, before it begins.
#include "order/standing.h"

enum { DRIFT_STEPS = 8 }; // so a bead forgoes at most a seventh of its width

Standing standing_new(Arena *arena, const Elements *elements, const Graph *graph, const Cover *cover) {
    int count = elements->list.count;
    Standing standing = {
        elements->list.at,        cover, &graph->clearance, count, NEW(arena, int, count), NEW(arena, double, count),
        NEW(arena, double, count)};
    double highest = 0, lowest = INFINITY;
    for (int turn = 0, back = count - 1; turn < count; turn++, back--) {
        standing.turn[cover->order[turn]] = turn;
        standing.highest_until[turn] = highest = max(highest, standing.elements[cover->order[turn]].boxes[1].hi.z);
        standing.lowest_from[back] = lowest = min(lowest, standing.elements[cover->order[back]].boxes[1].lo.z);
    }
    return standing;
}

bool way_is_clear(const Standing *standing, int after, Vec3 a, Vec3 b) {
    Straight straight;
    const Element *way = straight_element(&straight, a, b, 0);
    Clearance clearance = clearance_for_link(standing->clearance, &standing->elements[after]);
    for (int turn = standing->turn[after]; turn >= 0; turn--) {
        if (standing->highest_until[turn] <= min(a.z, b.z) + clearance.height_margin) break;
        if (obstructs(&clearance, &standing->elements[standing->cover->order[turn]], way)) return false;
    }
    return true;
}

bool leaves_way_clear(const Standing *standing, int with, Vec3 a, Vec3 b, double half_width) {
    Straight straight, climbed;
    const Element *bead = straight_element(&straight, a, b, half_width);
    const Element *at_highest = link_at_highest(&climbed, a, b, standing->elements[with].points->thickness, half_width);
    Clearance in_layer = clearance_for_link(standing->clearance, &standing->elements[with]);
    in_layer.height_margin += in_layer.layer_height / 2; // the bead may be a link to the next layer
    for (int turn = standing->turn[with] + 1; turn < standing->count; turn++) {
        if (standing->lowest_from[turn] >= max(a.z, b.z)) break;
        const Element *later = &standing->elements[standing->cover->order[turn]];
        int below = standing->elements[with].layer - later->layer;
        if (below >= 0 && turn > standing->turn[with] + !below &&
            (below ? obstructs(standing->clearance, at_highest, later) : obstructs(&in_layer, bead, later)))
            return false;
    }
    return true;
}

bool bars_own_layer(const Standing *standing, int with, Vec3 a, Vec3 b, double give) {
    Straight straight;
    const Element *own = &standing->elements[with], *bead = straight_element(&straight, a, b, own->half_width);
    Clearance clearance = *standing->clearance;
    clearance.height_margin = give;
    for (int turn = standing->turn[with] + 1; turn < standing->count; turn++) {
        if (standing->lowest_from[turn] >= max(a.z, b.z)) break;
        const Element *later = &standing->elements[standing->cover->order[turn]];
        if (later->layer == own->layer && obstructs(&clearance, bead, later)) return true;
    }
    return false;
}

static double drift_of(const Rivals *rivals, int element) {
    return rivals->standing->elements[element].rigid ? rivals->drift.filled : rivals->drift.plain; // a fill is rigid
}

// `own` is the element or a piece of it.
static bool meets(const Rivals *rivals, const Element *own, int other, double share) {
    const Element *elements = rivals->standing->elements;
    Clearance clearance = *rivals->standing->clearance;
    clearance.side_margin += share * (drift_of(rivals, rivals->element) + drift_of(rivals, other));
    return elements[other].layer > elements[rivals->element].layer ? obstructs(&clearance, &elements[other], own)
                                                                   : obstructs(&clearance, own, &elements[other]);
}

Rivals find_rivals(Arena *arena, const Standing *standing, int element, Drift drift) {
    Rivals rivals = {standing, element, .drift = drift};
    const Element *own = &standing->elements[element];
    const int *order = standing->cover->order;
    for (int turn = standing->turn[element] - 1; turn >= 0 && standing->highest_until[turn] > own->boxes[1].lo.z;
         turn--)
        if (standing->elements[order[turn]].layer > own->layer && meets(&rivals, own, order[turn], 1))
            PUSH(arena, rivals.list, order[turn]);
    for (int turn = standing->turn[element] + 1;
         turn < standing->count && standing->lowest_from[turn] < own->boxes[1].hi.z; turn++)
        if (standing->elements[order[turn]].layer < own->layer && meets(&rivals, own, order[turn], 1))
            PUSH(arena, rivals.list, order[turn]);
    return rivals;
}

double share_of_drift(const Rivals *rivals, Vec3 a, Vec3 b) {
    Straight straight;
    const Element *bead = straight_element(&straight, a, b, rivals->standing->elements[rivals->element].half_width);
    int steps = DRIFT_STEPS;
    for (int i = 0; i < rivals->list.count; i++)
        while (steps > 0 && meets(rivals, bead, rivals->list.at[i], (double)steps / DRIFT_STEPS)) steps--;
    return (double)steps / DRIFT_STEPS;
}
