// Each upper node that continues a wall takes the nearest lower node as its partner. An upper edge and the way between
// its partners bound a polygon, which is cut into triangles. Where a wall ends on a slant, as at an arch or a sloping
// rim, triangles fan out from what is joined already; so walls that are merely near each other are never joined.
#include "collapse/band.h"

// A fan reaches this many rows' heights or edges' lengths, which covers slants of 45° and a little less.
static const double FAN_REACH = 1.5;

typedef struct {
    Arena *arena;
    const MeshRow *lower, *upper;
    Facets *facets;
    IntList *edges_at;             // for each lower node
    int *below;                    // for each upper node, its partner, or -1
    int *above;                    // for each lower node, an upper node that it is joined to, or -1
    bool *lower_done, *upper_done; // for each edge
    int *came_by, *queue;          // of the search; for each lower node, the edge that led to it, or -1
    double *walked;
} Band;

static Vec3 node_at(const MeshRow *row, int node) { return row->nodes.at[node].at; }

// The wall leads from here to the nearest place of the other row, unless this row has a place far nearer to that.
bool find_partner(const MeshRow *row, const ShellNode *node, const MeshRow *other, RowPlace *partner) {
    *partner = row_nearest(other, node->at);
    if (partner->edge < 0) return false;
    double slack = node->profile.width / 2 + fabs(row->z - other->z) / 3;
    return partner->distance <= slack || partner->distance <= 1.5 * row_nearest(row, partner->at).distance + slack;
}

static void add_facet(const Band *band, const MeshRow *row, const int *edge, const MeshRow *other, int apex) {
    PUSH(band->arena, *band->facets, (Facet){{row->first + edge[0], row->first + edge[1], other->first + apex}});
}

static void cover_lower_edge(const Band *band, int edge, int apex) {
    const int *ends = band->lower->edges.at[edge].nodes;
    if (band->lower_done[edge]) return;
    band->lower_done[edge] = true;
    band->above[ends[0]] = band->above[ends[1]] = apex;
    add_facet(band, band->lower, ends, band->upper, apex);
}

static int other_end(const MeshRow *row, int edge, int node) {
    return row->edges.at[edge].nodes[row->edges.at[edge].nodes[0] == node];
}

// Searches the lower row from `to` for `from`, no further than `limit` mm. `came_by` then leads from `from` to `to`.
static bool find_way(const Band *band, int from, int to, double limit, int *visited) {
    for (int i = 0; i < *visited; i++) band->came_by[band->queue[i]] = -1;
    band->queue[0] = to, band->walked[to] = 0, *visited = 1;
    for (int i = 0; i < *visited; i++) {
        int node = band->queue[i];
        if (node == from) return true;
        for (int k = 0; k < band->edges_at[node].count; k++) {
            int edge = band->edges_at[node].at[k], next = other_end(band->lower, edge, node);
            double walked = band->walked[node] + flat_distance(node_at(band->lower, node), node_at(band->lower, next));
            if (next == to || band->came_by[next] >= 0 || walked > limit) continue;
            band->came_by[next] = edge, band->walked[next] = walked;
            band->queue[(*visited)++] = next;
        }
    }
    return false;
}

// The upper edge takes the nearest node of the way as its apex. Where two are as near, `lean` decides.
static void fill_polygon(const Band *band, const int *ends, double lean) {
    Vec3 middle = vec_mix(node_at(band->upper, ends[0]), node_at(band->upper, ends[1]), 0.5 + lean);
    int from = band->below[ends[0]], to = band->below[ends[1]], apex = from;
    for (int node = from; node != to;) {
        node = other_end(band->lower, band->came_by[node], node);
        if (flat_distance(middle, node_at(band->lower, node)) < flat_distance(middle, node_at(band->lower, apex)))
            apex = node;
    }
    add_facet(band, band->upper, ends, band->lower, apex);
    if (band->above[apex] < 0) band->above[apex] = ends[0];
    for (int node = from, side = 0; node != to; node = other_end(band->lower, band->came_by[node], node)) {
        side |= node == apex;
        cover_lower_edge(band, band->came_by[node], ends[side]);
    }
}

static void join_partners(const Band *band, int parity) {
    for (int edge = 0, visited = 0; edge < band->upper->edges.count; edge++) {
        const int *ends = band->upper->edges.at[edge].nodes;
        int from = band->below[ends[0]], to = band->below[ends[1]];
        if (from < 0 || to < 0) continue;
        double length = flat_distance(node_at(band->upper, ends[0]), node_at(band->upper, ends[1]));
        double apart = flat_distance(node_at(band->lower, from), node_at(band->lower, to));
        if (!find_way(band, from, to, 2 * (apart + length), &visited)) continue; // it bridges two walls
        fill_polygon(band, ends, (edge + parity) % 2 ? 0.05 : -0.05);
        band->upper_done[edge] = true;
    }
}

// Joins each edge that is left, and has an end that is joined, to that end's partner. Returns whether any was.
static bool fan_out(const Band *band, const MeshRow *row, const MeshRow *other, int *partners, bool *done) {
    bool any = false;
    for (int i = 0; i < 2 * row->edges.count; i++) {
        const int *ends = row->edges.at[i / 2].nodes;
        int apex = partners[ends[i % 2]], loose = ends[1 - i % 2];
        if (done[i / 2] || apex < 0) continue;
        double length = flat_distance(node_at(row, ends[0]), node_at(row, ends[1]));
        double reach =
            FAN_REACH * max(length, fabs(row->z - other->z)) + row_nearest(row, node_at(other, apex)).distance;
        if (flat_distance(node_at(row, loose), node_at(other, apex)) > reach) continue;
        add_facet(band, row, ends, other, apex);
        if (partners[loose] < 0) partners[loose] = apex;
        any = done[i / 2] = true;
    }
    return any;
}

static int *none_yet(Arena *arena, int count) {
    int *numbers = NEW(arena, int, count);
    for (int i = 0; i < count; i++) numbers[i] = -1;
    return numbers;
}

void join_rows(Arena *arena, const MeshRow *lower, const MeshRow *upper, int parity, Facets *facets) {
    int count = lower->nodes.count;
    Band band = {.arena = arena, .lower = lower, .upper = upper, .facets = facets};
    band.edges_at = NEW(arena, IntList, count);
    band.below = none_yet(arena, upper->nodes.count), band.above = none_yet(arena, count);
    band.lower_done = NEW(arena, bool, lower->edges.count), band.upper_done = NEW(arena, bool, upper->edges.count);
    band.came_by = none_yet(arena, count), band.queue = NEW(arena, int, count), band.walked = NEW(arena, double, count);
    for (int i = 0; i < 2 * lower->edges.count; i++)
        PUSH(arena, band.edges_at[lower->edges.at[i / 2].nodes[i % 2]], i / 2);
    for (int i = 0; i < upper->nodes.count; i++) {
        RowPlace partner;
        if (find_partner(upper, &upper->nodes.at[i], lower, &partner)) band.below[i] = nearer_node(lower, partner);
    }
    join_partners(&band, parity);
    while (fan_out(&band, upper, lower, band.below, band.upper_done)) continue;
    while (fan_out(&band, lower, upper, band.above, band.lower_done)) continue;
}
