// Each edge is given its shortest link. Joining may choose another, but can always come back to that one.
#include "order/long_links.h"

typedef struct {
    LongLink link;
    bool is_long, is_barred;
} EdgeWay;

typedef struct {
    const Elements *elements;
    const Graph *graph;
    EdgeWay *ways; // for each edge
} LinkSurvey;

// A link is straight, so it can pass under or over a layer that is curved, or a fill.
static bool is_barred(const LinkSurvey *survey, Edge edge, LongLink link) {
    const Element *list = survey->elements->list.at;
    Straight straight;
    const Element *way = straight_element(&straight, link.from, link.to, list[edge.to].half_width);
    Clearance clearance = clearance_for_link(&survey->graph->clearance, &list[edge.from]);
    int end = elements_first_of_layer(survey->elements, list[edge.from].layer + 1);
    for (int e = elements_first_of_layer(survey->elements, list[edge.from].layer); e < end; e++) {
        bool may_come_later = edge.kind == EDGE_HOP && e != edge.from && e != edge.to;
        if (obstructs(&clearance, &list[e], way) || (may_come_later && obstructs(&clearance, way, &list[e])))
            return true;
    }
    return false;
}

static void measure_way(const Task *worker, Arena *scratch, int index, void *data) {
    (void)worker, (void)scratch;
    const LinkSurvey *survey = data;
    Edge edge = survey->graph->edges.at[index];
    if (edge.kind == EDGE_REST) return;
    const Element *from = &survey->elements->list.at[edge.from], *to = &survey->elements->list.at[edge.to];
    double short_link = survey->graph->clearance.short_link;
    Approach shortest = shortest_link(from, to, short_link);
    if (shortest.distance <= short_link) return;
    LongLink link = {element_at(from, shortest.arc_a).tip, element_at(to, shortest.arc_b).tip, edge.from};
    survey->ways[index] = (EdgeWay){link, true, is_barred(survey, edge, link)};
}

LongLinks *settle_long_links(const Task *task, const Elements *elements, Graph *graph) {
    int count = graph->node_count, kept = 0;
    LongLinks *links = NEW(task->arena, LongLinks, count);
    bool is_one_stack = true;
    for (int e = 1; e < count; e++) is_one_stack &= elements->list.at[e].layer > elements->list.at[e - 1].layer;
    if (is_one_stack || isinf(graph->clearance.short_link)) return links;
    LinkSurvey survey = {elements, graph, NEW(task->arena, EdgeWay, graph->edges.count)};
    task_parallel(task, graph->edges.count, measure_way, &survey);
    for (int i = 0; i < graph->edges.count; i++) {
        Edge edge = graph->edges.at[i];
        EdgeWay way = survey.ways[i];
        if (way.is_barred && edge.kind == EDGE_HOP) continue;
        if (way.is_barred) edge.kind = EDGE_REST;
        graph->edges.at[kept++] = edge;
        if (!way.is_long || way.is_barred) continue;
        PUSH(task->arena, links[edge.to], way.link);
        way.link.other = edge.to;
        if (edge.kind == EDGE_HOP) PUSH(task->arena, links[edge.from], way.link);
    }
    graph->edges.count = kept;
    return links;
}
