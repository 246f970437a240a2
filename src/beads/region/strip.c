// A strip one bead wide that neither branches nor closes is the one shape that is best laid as a segment.
#include "beads/region/loops.h"

#include <assert.h>

static const double WIDEST_SINGLE = 1.5; // bead widths, on average
static const double WIDEST_SPOT = 1.9;   // bead widths, as at a sharp bend
// Bead widths. A stub that reaches no further from the middle than this is covered by the bead as it passes.
static const double LONGEST_STUB = 1;
// In its own widths. A shorter strip is a dot, which a loop lays as well and can be entered from any side.
static const double SHORTEST_STRIP = 2;

// Sets each node's distance along the axis from the `count` queued nodes, and the node before it. Returns the
// farthest that is on a ridge, and sets how many were reached.
static int spread_along_axis(const Skeleton *skeleton, int *queue, int *count, double *distance, int *before) {
    int farthest = queue[0];
    for (int node = 0; node < skeleton->mesh.triangle_count; node++) distance[node] = -1;
    for (int i = 0; i < *count; i++) distance[queue[i]] = 0, before[queue[i]] = -1;
    for (int i = 0; i < *count; i++) {
        int node = queue[i];
        if (!skeleton->nodes[node].steep && distance[node] > distance[farthest]) farthest = node;
        for (int e = 3 * node; e < 3 * node + 3; e++) {
            int other = node_across(skeleton, e);
            if (other < 0 || distance[other] >= 0) continue;
            distance[other] = distance[node] + flat_distance(skeleton->nodes[node].at, skeleton->nodes[other].at);
            before[other] = node, queue[(*count)++] = other;
        }
    }
    return farthest;
}

// The axis stops half a width short of a square end, but the bead's volume must reach it.
static void lengthen(BeadPoint *end, const BeadPoint *last, int step, double by) {
    const BeadPoint *behind = end;
    while (behind != last && flat_distance(behind->tip, end->tip) < by) behind += step;
    end->tip = vec_add(end->tip, vec_scale(vec_unit(vec_sub(end->tip, behind->tip)), by));
}

bool trace_strip(Arena *arena, const Skeleton *skeleton, const RegionStyle *style, Element *line) {
    int nodes = skeleton->mesh.triangle_count;
    if (style->closed || skeleton->border_count != 1) return false;
    for (int node = 0; node < nodes; node++)
        if (2 * skeleton->nodes[node].radius > WIDEST_SPOT * style->width) return false;
    int *queue = NEW(arena, int, nodes), *before = NEW(arena, int, nodes), count = 1;
    double *distance = NEW(arena, double, nodes), area = 0;
    for (int sweep = 0; sweep < 2; sweep++, count = 1)
        queue[0] = spread_along_axis(skeleton, queue, &count, distance, before);
    double length = distance[queue[0]];
    BeadPoints points = {0};
    count = 0;
    for (int node = queue[0]; node >= 0; node = before[node]) {
        double width;
        Vec3 middle = skeleton_middle(skeleton, node, &width);
        PUSH(arena, points, styled_bead(style, middle, max(width, style->narrowest), OC_ROLE_WALL));
        if (before[node] >= 0) area += width * (distance[node] - distance[before[node]]);
        queue[count++] = node;
    }
    if (area >= WIDEST_SINGLE * style->width * length || length * length < SHORTEST_STRIP * area) return false;
    double first_radius = skeleton->nodes[queue[0]].radius, last_radius = skeleton->nodes[queue[count - 1]].radius;
    int farthest = spread_along_axis(skeleton, queue, &count, distance, before);
    if (distance[farthest] > LONGEST_STUB * style->width) return false;

    assert(points.count > 0);
    lengthen(points.at, points.at + points.count - 1, 1, first_radius / 2);
    lengthen(points.at + points.count - 1, points.at, -1, last_radius / 2);
    *line = (Element){points.at, simplify_beads(arena, points.at, points.count, style->tolerance / 2), style->layer,
                      .closed = false};
    return true;
}
