// Spaces nodes along each wall by its curvature, and gives each the profile of the wall around it.
#include "collapse/row.h"

// A shell of radius R and thickness h buckles in half waves of 1.7 √(Rh). At fineness 1, an edge is this many √(Rh).
static const double EDGE_PER_BUCKLE = 0.75;
// A thin wall would take too many of those. So an edge is no shorter than this share of the longest, unless it would
// turn by more radians than that.
static const double SHORTEST_SHARE = 0.4, MAX_TURN = 0.6;
// A line keeps the number of edges of the one below while that is this near to its own, so columns run straight up.
static const double SAME_COUNT = 0.15;
enum { MIN_LOOP_EDGES = 6 };

typedef struct {
    Arena *arena;
    const MeshRow *below;
    double size, fineness;
    MeshRow row;
    int *fork_nodes;      // for each fork, 1 + its node
    LIST(double) lengths; // for each node, the mm of wall that it stands for; until the end, its fields are sums
} Spacer;

typedef struct {
    Midline midline;
    double *count; // for each point, how many edges are due before it
} Counted;

static Counted count_edges(const Spacer *spacer, Midline midline) {
    Counted counted = {midline, NEW(spacer->arena, double, midline.count)};
    for (int i = 1; i < midline.count; i++) {
        const MidlinePoint *point = &midline.points[i];
        double curvature = (point->curvature + point[-1].curvature) / 2;
        double for_buckling = sqrt(curvature / point->point.width) / EDGE_PER_BUCKLE * spacer->fineness;
        double limit = max(1 / (SHORTEST_SHARE * spacer->size), curvature / MAX_TURN * spacer->fineness);
        double per_mm = max(1 / spacer->size, min(for_buckling, limit));
        counted.count[i] = counted.count[i - 1] + per_mm * (point->arc - point[-1].arc);
    }
    return counted;
}

// Past either end of a loop, `arc` and `total` run on into the next lap.
static MidlinePoint point_at(const Counted *counted, double count) {
    const MidlinePoint *points = counted->midline.points;
    int lo = 0, last = counted->midline.count - 1, hi = last;
    double laps = count == counted->count[last] ? 0 : floor(count / counted->count[last]);
    count -= laps * counted->count[last];
    while (hi - lo > 1) *(counted->count[(lo + hi) / 2] <= count ? &lo : &hi) = (lo + hi) / 2;
    double step = counted->count[hi] - counted->count[lo], u = step > 0 ? (count - counted->count[lo]) / step : 0;
    MidlinePoint point = {points[u < 0.5 ? lo : hi].point,
                          .arc = mix(points[lo].arc, points[hi].arc, u) + laps * points[last].arc};
    point.point.at = vec_mix(points[lo].point.at, points[hi].point.at, u);
    profile_add(&point.total, &points[lo].total, 1 - u);
    profile_add(&point.total, &points[hi].total, u);
    profile_add(&point.total, &points[last].total, laps);
    return point;
}

static double count_nearest(const Counted *counted, Vec3 p) {
    const MidlinePoint *points = counted->midline.points;
    double best = INFINITY, count = 0;
    for (int i = 1; i < counted->midline.count; i++) {
        double u = flat_nearest_on_segment(p, points[i - 1].point.at, points[i].point.at);
        double distance = flat_distance_squared(p, vec_mix(points[i - 1].point.at, points[i].point.at, u));
        if (distance < best) best = distance, count = mix(counted->count[i - 1], counted->count[i], u);
    }
    return count;
}

// Adds the wall from one count to another to the node at `middle`, which is new unless it is a fork's.
static int add_node(Spacer *spacer, const Counted *counted, double from, double middle, double to, int fork) {
    int index = fork < 0 ? -1 : spacer->fork_nodes[fork] - 1;
    if (index < 0) {
        index = spacer->row.nodes.count;
        PUSH(spacer->arena, spacer->row.nodes, (ShellNode){0});
        PUSH(spacer->arena, spacer->lengths, 0.0);
        if (fork >= 0) spacer->fork_nodes[fork] = index + 1;
    }
    MidlinePoint start = point_at(counted, from), end = point_at(counted, to);
    WallPoint point = point_at(counted, middle).point;
    ShellNode *node = &spacer->row.nodes.at[index];
    double length = end.arc - start.arc;
    spacer->lengths.at[index] += length;
    node->at = vec_add(node->at, vec_scale(point.at, length));
    node->seconds += point.seconds * length;
    profile_add(&node->profile, &end.total, 1);
    profile_add(&node->profile, &start.total, -1);
    return index;
}

static void space_line(Spacer *spacer, const WallLine *line) {
    Counted counted = count_edges(spacer, find_midline(spacer->arena, line));
    double due = counted.count[counted.midline.count - 1], start = 0;
    if (due < 1e-6) return;
    bool returns = line->closed || (line->forks[0] >= 0 && line->forks[0] == line->forks[1]);
    int fewest = (int)((returns ? MIN_LOOP_EDGES : 1) * spacer->fineness), edges = max_int((int)ceil(due), fewest);
    RowPlace under =
        spacer->below ? row_nearest(spacer->below, point_at(&counted, due / 2).point.at) : (RowPlace){.edge = -1};
    if (under.edge >= 0) {
        int edges_below = spacer->below->edges.at[under.edge].line_edges;
        if (edges_below >= fewest && fabs(edges_below - due) < max(1.5, SAME_COUNT * due)) edges = edges_below;
        if (line->closed)
            start = count_nearest(&counted, spacer->below->nodes.at[nearer_node(spacer->below, under)].at);
    }
    double step = due / edges;
    int first =
        add_node(spacer, &counted, line->closed ? start - step / 2 : 0, start, start + step / 2, line->forks[0]);
    for (int i = 1, before = first, node; i <= edges; i++, before = node) {
        double at = start + i * step;
        if (i < edges)
            node = add_node(spacer, &counted, at - step / 2, at, at + step / 2, -1);
        else
            node = line->closed ? first : add_node(spacer, &counted, due - step / 2, due, due, line->forks[1]);
        PUSH(spacer->arena, spacer->row.edges, (RowEdge){{before, node}, edges});
    }
}

MeshRow place_nodes(Arena *arena, const WallSection *section, double size, double fineness, const MeshRow *below) {
    Spacer spacer = {arena, below, size, fineness, {.z = section->z}, NEW(arena, int, section->fork_count), {0}};
    for (int i = 0; i < section->lines.count; i++) space_line(&spacer, &section->lines.at[i]);
    for (int i = 0; i < spacer.lengths.count; i++) {
        ShellNode sums = spacer.row.nodes.at[i], *node = &spacer.row.nodes.at[i];
        double length = spacer.lengths.at[i];
        *node = (ShellNode){{sums.at.x / length, sums.at.y / length, section->z}, .seconds = sums.seconds / length};
        profile_add(&node->profile, &sums.profile, 1 / length);
        spacer.row.length += length;
    }
    row_index(arena, &spacer.row);
    return spacer.row;
}

void row_index(Arena *arena, MeshRow *row) {
    if (!row->edges.count) return;
    Box *boxes = NEW(arena, Box, row->edges.count);
    for (int i = 0; i < row->edges.count; i++) {
        Vec3 from = row->nodes.at[row->edges.at[i].nodes[0]].at;
        boxes[i] = box_add((Box){from, from}, row->nodes.at[row->edges.at[i].nodes[1]].at);
    }
    row->grid = grid_new(arena, boxes, row->edges.count, row->length / row->edges.count);
}

RowPlace row_nearest(const MeshRow *row, Vec3 p) {
    RowPlace best = {.edge = -1, .distance = INFINITY};
    if (!row->edges.count) return best;
    double best_squared = INFINITY, reach = 0.25 / row->grid.per_mm;
    for (;;) {
        GridSearch search = grid_search(&row->grid, p, reach);
        for (int i; (i = grid_next(&search)) >= 0;) {
            Vec3 from = row->nodes.at[row->edges.at[i].nodes[0]].at, to = row->nodes.at[row->edges.at[i].nodes[1]].at;
            double along = flat_nearest_on_segment(p, from, to);
            Vec3 at = vec_mix(from, to, along);
            double squared = flat_distance_squared(p, at);
            if (squared < best_squared) best_squared = squared, best = (RowPlace){i, along, 0, at};
        }
        best.distance = sqrt(best_squared);
        if (best.distance <= reach) return best;
        reach = best.edge < 0 ? 4 * reach : best.distance;
    }
}
