// Finishes the beads, and only then orders them, so that the graph sees what the nozzle will meet.
#include "order/order.h"

#include "beads/beads.h"
#include "beads/envelope.h"
#include "order/fills.h"

#include <assert.h>
#include <string.h>

// What the planner takes for granted, whichever stage made the beads.
__attribute__((unused)) static bool are_sound(const Elements *elements) {
    const Element *list = elements->list.at;
    bool holds = true;
    for (int e = 0; e < elements->list.count; e++) {
        const Element *element = &list[e];
        holds &= element->count >= 2 && element->boxes && isfinite(element->length + element->half_width) &&
                 (e == 0 || list[e - 1].layer <= element->layer);
        holds &=
            !element->closed || vec_distance(element->points[0].tip, element->points[element->count - 1].tip) < 1e-6;
    }
    for (int i = 0; i < elements->links.count; i++)
        holds &= list[elements->links.at[i].lower].layer < list[elements->links.at[i].upper].layer;
    return holds;
}

oc_status order_field(const Task *task, const LayerField *field, const Settings *settings, double effort,
                      Order *order) {
    TRY(make_beads(task, field, settings, &order->elements));
    assert(are_sound(&order->elements));
    fit_fills_to_order(task, settings, &order->elements);
    TRY(build_graph(task, &order->elements, settings, wall_spread(settings), &order->graph));
    order->cover = find_cover(task, &order->graph, &order->elements, effort);
    return OC_OK;
}

static bool have_same_edges(const Graph *a, const Graph *b) {
    return a->edges.count == b->edges.count &&
           (a->edges.count == 0 || memcmp(a->edges.at, b->edges.at, (size_t)a->edges.count * sizeof(Edge)) == 0);
}

// The cover's own bound holds only under the planner's margins, and caution proves nothing.
oc_status bound_paths(const Task *task, const Order *order, const Settings *settings, int *bound) {
    int paths = *bound = order->cover.patch_count;
    if (paths <= 1) return OC_OK;
    Task scratch = task_scratch(task);
    Graph loosest;
    TRY(build_loosest_graph(&scratch, &order->elements, settings, &loosest));
    int known = have_same_edges(&loosest, &order->graph) ? order->cover.lower_bound : 1;
    if (known < paths) *bound = max_int(known, prove_bound(&scratch, &loosest, paths, settings->search_effort / 100.0));
    arena_free(scratch.arena);
    return OC_OK;
}
