// Counts are chosen along the ridges of the skeleton, and handed down its steep branches into the corners.
#include "beads/region/beading.h"

#include "base/heap.h"

#include <limits.h>

// Bead widths. A strip must pass the limit between two counts by this much before its count changes, so that noise
// and the swelling at a junction do not make islands.
static const double HYSTERESIS = 0.2;
// Bead widths: a pair's two turns take one each, and as much again must lie between them.
static const double SHORTEST_PAIR = 3;
// Bead widths that the beads of a short run may swell by together, which takes a single one to the nozzle's rim.
static const double MAX_SWELLING = 1.25;
// Where a strip widens into another, beads that turned as in a corner would leave a gap between them. So they share the
// room there too, until the sides open by a right angle.
static const double STEEPEST_FUNNEL = 0.7071;
// On each side of the axis. The beads further out keep the usual width, and so follow the outline smoothly.
enum { SHARING_BEADS = 2 };

static int count_at(const Skeleton *skeleton, const Beadings *beadings, int node, double more) {
    return beads_across(2 * skeleton->nodes[node].radius / beadings->width + more, beadings->nodes[node].odd);
}

// Hands the counts of the queued nodes on to all the undecided ones that can bear them.
static void extend_counts(const Skeleton *skeleton, const Beadings *beadings, int *across, int *queue, int end) {
    for (int i = 0; i < end; i++)
        for (int node = queue[i], e = 3 * node; e < 3 * node + 3; e++) {
            int other = node_across(skeleton, e);
            if (other < 0 || across[other] || !beadings->nodes[other].ridge) continue;
            if (across[node] != count_at(skeleton, beadings, other, -HYSTERESIS) &&
                across[node] != count_at(skeleton, beadings, other, HYSTERESIS))
                continue;
            across[other] = across[node];
            queue[end++] = other;
        }
}

// Returns the beads across each ridge node.
static int *count_ridges(Arena *arena, const Skeleton *skeleton, const Beadings *beadings, int *queue) {
    int count = skeleton->mesh.triangle_count, *across = NEW(arena, int, count), decided = 0;
    for (int node = 0; node < count; node++) {
        int fewest = count_at(skeleton, beadings, node, -HYSTERESIS);
        if (beadings->nodes[node].ridge && fewest == count_at(skeleton, beadings, node, HYSTERESIS))
            across[node] = fewest, queue[decided++] = node;
    }
    extend_counts(skeleton, beadings, across, queue, decided);
    for (int node = 0; node < count; node++) {
        if (!beadings->nodes[node].ridge || across[node]) continue;
        across[node] = count_at(skeleton, beadings, node, 0), queue[0] = node;
        extend_counts(skeleton, beadings, across, queue, 1);
    }
    return across;
}

// A connected stretch of ridge with one count.
typedef struct {
    int size;
    double length, radius; // mm; the greatest
    int fewer, others;     // neighbours on a ridge: with a pair less, and with another count of the same parity
    int ways_up;           // neighbours with more room
} RidgeRun;

// Lists the run's nodes in `queue`.
static RidgeRun survey_run(const Skeleton *skeleton, const int *across, int first, int *queue, bool *seen) {
    RidgeRun run = {.size = 1};
    queue[0] = first, seen[first] = true;
    for (int i = 0; i < run.size; i++) {
        const SkeletonNode *node = &skeleton->nodes[queue[i]];
        run.radius = max(run.radius, node->radius);
        for (int e = 3 * queue[i]; e < 3 * queue[i] + 3; e++) {
            int other = node_across(skeleton, e), step = other < 0 ? 0 : across[first] - across[other];
            if (other < 0 || (step == 0 && seen[other])) continue;
            if (step == 0) {
                run.length += flat_distance(node->at, skeleton->nodes[other].at);
                queue[run.size++] = other, seen[other] = true;
                continue;
            }
            run.ways_up += skeleton->nodes[other].radius > node->radius;
            if (across[other] && step % 2 == 0) run.fewer += step == 2, run.others += step != 2;
        }
    }
    return run;
}

// A pair of beads that would turn back as soon as it began is a blob, so its neighbours swell instead. A crack or a
// thorn that is shorter than a bead is wide counts as a corner.
static void drop_short_runs(Arena *arena, const Skeleton *skeleton, Beadings *beadings, int *across, int *queue) {
    bool *seen = NEW(arena, bool, skeleton->mesh.triangle_count);
    for (int node = 0; node < skeleton->mesh.triangle_count; node++) {
        if (!across[node] || seen[node]) continue;
        RidgeRun run = survey_run(skeleton, across, node, queue, seen);
        int count = across[node];
        if (run.fewer && !run.others && run.length < SHORTEST_PAIR * beadings->width &&
            2 * run.radius < (count - 2 + MAX_SWELLING) * beadings->width)
            count -= 2;
        else if (count == 2 && !run.others && run.ways_up == 1 && run.length < beadings->width / 2 &&
                 2 * run.radius < beadings->width)
            count = 0;
        for (int i = 0; i < run.size; i++) across[queue[i]] = count, beadings->nodes[queue[i]].ridge = count > 0;
    }
}

static void bead_ridges(Arena *arena, const Skeleton *skeleton, Beadings *beadings) {
    int *queue = NEW(arena, int, skeleton->mesh.triangle_count),
        *across = count_ridges(arena, skeleton, beadings, queue);
    drop_short_runs(arena, skeleton, beadings, across, queue);
    for (int node = 0; node < skeleton->mesh.triangle_count; node++) {
        Beading *beading = &beadings->nodes[node];
        if (!beading->ridge) continue;
        beading->count = across[node] / 2;
        beading->usual = max_int(0, beading->count - SHARING_BEADS);
        beading->shared_width =
            (skeleton->nodes[node].radius - beading->usual * beadings->width) / (across[node] / 2.0 - beading->usual);
    }
}

static Beading inherited(Beading above, double radius, double width) {
    Beading beading = {.usual = above.usual, .shared_width = above.shared_width};
    double shared = (radius - above.usual * width) / max(above.shared_width, 1e-9);
    beading.count = (int)min(shared > 0 ? above.usual + shared + 0.5 : radius / width + 0.5, above.count);
    return beading;
}

// The widest places hand down first, so a branch between two ridges takes after the wider.
static void bead_branches(Arena *arena, const Skeleton *skeleton, Beadings *beadings) {
    int count = skeleton->mesh.triangle_count, *source = NEW(arena, int, count);
    const Beading usual = {.usual = INT_MAX, .shared_width = beadings->width, .count = INT_MAX};
    Heap heap = {0};
    for (int node = 0; node < count; node++) {
        source[node] = beadings->nodes[node].ridge ? node : -1;
        bool meets_branch = false;
        for (int e = 3 * node; e < 3 * node + 3 && source[node] >= 0; e++)
            meets_branch |= node_across(skeleton, e) >= 0 && !beadings->nodes[node_across(skeleton, e)].ridge;
        if (meets_branch) heap_push(arena, &heap, -skeleton->nodes[node].radius, node);
    }
    while (heap.count > 0) {
        int node = heap_pop(&heap).item;
        double highest = skeleton->nodes[source[node]].radius + beadings->width / 2;
        for (int e = 3 * node; e < 3 * node + 3; e++) {
            int other = node_across(skeleton, e);
            if (other < 0 || source[other] >= 0 || skeleton->nodes[other].radius > highest) continue;
            source[other] = source[node];
            heap_push(arena, &heap, -skeleton->nodes[other].radius, other);
        }
    }
    for (int node = 0; node < count; node++)
        if (source[node] != node)
            beadings->nodes[node] = inherited(source[node] < 0 ? usual : beadings->nodes[source[node]],
                                              skeleton->nodes[node].radius, beadings->width);
}

// Returns which nodes lie on branches that are steep all the way out into a corner.
static bool *find_corners(Arena *arena, const Skeleton *skeleton) {
    bool *is_corner = NEW(arena, bool, skeleton->mesh.triangle_count);
    for (int leaf = 0; leaf < skeleton->mesh.triangle_count; leaf++)
        for (int node = leaf; node >= 0 && skeleton->nodes[node].steep && !is_corner[node];) {
            int ways = 0, onward = -1;
            for (int e = 3 * node; e < 3 * node + 3; e++) {
                int other = node_across(skeleton, e);
                if (other >= 0 && !is_corner[other]) ways++, onward = other;
            }
            if (ways > 1) break;
            is_corner[node] = true, node = onward;
        }
    return is_corner;
}

Beadings choose_beadings(Arena *arena, const Skeleton *skeleton, double width) {
    int count = skeleton->mesh.triangle_count;
    Beadings beadings = {NEW(arena, Beading, count), colour_borders(arena, skeleton, width), width};
    const bool *is_corner = find_corners(arena, skeleton);
    for (int node = 0; node < count; node++) {
        const SkeletonNode *own = &skeleton->nodes[node];
        bool is_funnel = !is_corner[node] && own->slope < STEEPEST_FUNNEL;
        int coloured = 0;
        for (int e = 3 * node; e < 3 * node + 3; e++) coloured += beadings.colours[corner_border(skeleton, e)];
        beadings.nodes[node].odd = coloured % 3 != 0;
        beadings.nodes[node].ridge = beadings.nodes[node].odd || !own->steep || is_funnel;
    }
    bead_ridges(arena, skeleton, &beadings);
    bead_branches(arena, skeleton, &beadings);
    return beadings;
}
