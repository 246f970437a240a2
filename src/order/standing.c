// Running heights end each search: in a plain vase, before it begins.
#include "order/standing.h"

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
