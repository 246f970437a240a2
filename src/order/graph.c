// Stack edges and hops, from the surface's links and from which beads lie on or beside each other.
#include "order/collide.h"
#include "printer/wall.h"

// A link that is not the shortest for either of its elements is an edge only within this many bead widths.
static const double NEAR_WIDTHS = 1;

typedef LIST(Edge) Edges;

typedef struct {
    const Elements *elements;
    const Settings *settings;
    bool is_loosest;
    IntList *links;      // for each element, its links from below
    int *upper_count;    // for each element, how many links go up from it
    double *link_length; // mm; 0 for a link that is the only one of both its elements
    double *shortest_up, *shortest_down;
    Edges *edges; // for each element, those that lead to it
} Builder;

static void measure_link(const Task *worker, Arena *scratch, int index, void *data) {
    (void)worker, (void)scratch;
    const Builder *builder = data;
    SurfaceLink link = builder->elements->links.at[index];
    if (builder->links[link.upper].count == 1 && builder->upper_count[link.lower] == 1) return;
    const Element *list = builder->elements->list.at;
    double near = NEAR_WIDTHS * builder->settings->bead_width;
    builder->link_length[index] = elements_approach(&list[link.lower], &list[link.upper], INFINITY, near).distance;
}

static void measure_links(const Task *scratch, Builder *builder) {
    const Elements *elements = builder->elements;
    int count = elements->list.count;
    builder->links = NEW(scratch->arena, IntList, count);
    builder->upper_count = NEW(scratch->arena, int, count);
    builder->link_length = NEW(scratch->arena, double, elements->links.count);
    builder->shortest_up = NEW(scratch->arena, double, count);
    builder->shortest_down = NEW(scratch->arena, double, count);
    for (int e = 0; e < count; e++) builder->shortest_up[e] = builder->shortest_down[e] = INFINITY;
    for (int i = 0; i < elements->links.count; i++) {
        PUSH(scratch->arena, builder->links[elements->links.at[i].upper], i);
        builder->upper_count[elements->links.at[i].lower]++;
    }
    task_parallel(scratch, elements->links.count, measure_link, builder);
    for (int i = 0; i < elements->links.count; i++) {
        SurfaceLink link = elements->links.at[i];
        builder->shortest_up[link.lower] = min(builder->shortest_up[link.lower], builder->link_length[i]);
        builder->shortest_down[link.upper] = min(builder->shortest_down[link.upper], builder->link_length[i]);
    }
}

// Where crumbs were left out between them, the upper may lie further above the lower than a bead can climb.
static bool is_out_of_reach(const Settings *settings, const Element *lower, const Element *upper) {
    if (upper->layer <= lower->layer + 1) return false;
    Approach link = shortest_link(lower, upper, 0);
    double rise = element_at(upper, link.arc_b).tip.z - element_at(lower, link.arc_a).tip.z;
    return rise > 2 * settings->max_layer_height + nozzle_from_settings(settings).slope * link.distance;
}

static EdgeKind stack_kind(const Builder *builder, const Element *lower, const Element *upper) {
    const Settings *settings = builder->settings;
    if (!builder->is_loosest && is_out_of_reach(settings, lower, upper)) return EDGE_REST;
    if (builder->is_loosest || (!lower->one_way && !upper->one_way)) return EDGE_STACK;
    double reach = max(settings->longest_connection, lower->half_width + upper->half_width);
    double gap = elements_approach(lower, upper, INFINITY, 0).distance;
    return shortest_link(lower, upper, 0).distance <= gap + reach ? EDGE_STACK : EDGE_REST;
}

static bool has_edge_from(const Edges *edges, int from) {
    for (int i = 0; i < edges->count; i++)
        if (edges->at[i].from == from) return true;
    return false;
}

static bool come_within(const Element *a, const Element *b, double reach) {
    return box_flat_distance_squared(&a->boxes[1], &b->boxes[1]) <= square(reach) &&
           isfinite(elements_approach(a, b, reach, reach).distance);
}

static void find_edges_to(const Task *worker, Arena *scratch, int to, void *data) {
    (void)scratch;
    const Builder *builder = data;
    const Settings *settings = builder->settings;
    const Element *list = builder->elements->list.at, *upper = &list[to];
    Edges *edges = &builder->edges[to];
    double side_beads = wall_inset(settings); // laid later, beside the elements
    for (int i = 0; i < builder->links[to].count; i++) {
        int link = builder->links[to].at[i], from = builder->elements->links.at[link].lower;
        double shortest = max(builder->shortest_up[from], builder->shortest_down[to]);
        if (builder->link_length[link] <= max(shortest, NEAR_WIDTHS * settings->bead_width))
            PUSH(worker->arena, *edges, (Edge){from, to, stack_kind(builder, &list[from], upper)});
    }
    for (int from = elements_first_of_layer(builder->elements, upper->layer - 1); from < to; from++) {
        const Element *other = &list[from];
        double touching = other->half_width + upper->half_width;
        if (other->layer < upper->layer) {
            if (!has_edge_from(edges, from) && come_within(other, upper, touching / 2))
                PUSH(worker->arena, *edges, (Edge){from, to, stack_kind(builder, other, upper)});
        } else if ((builder->is_loosest || (settings->hops && !other->one_way && !upper->one_way)) &&
                   !has_edge_from(edges, from) &&
                   come_within(other, upper, touching + (2 - other->as_drawn - upper->as_drawn) * side_beads)) {
            PUSH(worker->arena, *edges, (Edge){from, to, EDGE_HOP});
        }
    }
}

static oc_status build(const Task *task, Builder builder, Clearance clearance, Graph *graph) {
    *graph = (Graph){.node_count = builder.elements->list.count, .clearance = clearance};
    Task scratch = task_scratch(task);
    builder.edges = NEW(scratch.arena, Edges, graph->node_count);
    measure_links(&scratch, &builder);
    task_parallel(&scratch, graph->node_count, find_edges_to, &builder);
    for (int to = 0; to < graph->node_count; to++)
        for (int i = 0; i < builder.edges[to].count; i++) PUSH(task->arena, graph->edges, builder.edges[to].at[i]);
    const LongLinks *links = settle_long_links(&scratch, builder.elements, graph);
    oc_status status = add_collision_edges(task, builder.elements, &clearance, links, graph);
    arena_free(scratch.arena);
    return status;
}

oc_status build_graph(const Task *task, const Elements *elements, const Settings *settings, double envelope,
                      Graph *graph) {
    return build(task, (Builder){.elements = elements, .settings = settings}, clearance_new(settings, envelope), graph);
}

oc_status build_loosest_graph(const Task *task, const Elements *elements, const Settings *settings, Graph *graph) {
    return build(task, (Builder){elements, settings, .is_loosest = true}, clearance_exact(settings), graph);
}
