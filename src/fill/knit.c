// A bridge cuts one spacing out of two yarns that run side by side, and joins the four ends across. When each ring's
// bridge inward begins where its bridge outward ends, the line goes in on every second ring and comes out on the
// others: the connected Fermat spiral of Zhao et al., "Connected Fermat Spirals for Layered Fabrication", 2016.
#include "fill/knit.h"

static const double BORDER_STEP = 0.17;     // spacings between a border's stitches, at most
static const double HALF_CUT = 0.42;        // spacings: a cut ends at the first stitch that is further from its middle
static const double HALF_BORDER_CUT = 0.33; // less, so that the ends press together and the wall stays closed
static const double NARROWEST_BRIDGE = 0.3, SHORTEST_STUB = 0.45; // spacings
static const double REACH_WIDTHS = 1.6, RISE_WIDTHS = 0.6;
static const double FACING_COSINE = 0.78; // a stitch faces those within this angle of its normal

enum { NONE = -1, LONG_RING_STITCHES = 16 };

static void begin_yarn(Knit *knit, bool closed, bool loose) {
    int first = knit->stitches.count;
    PUSH(knit->arena, knit->yarns, (Yarn){first, 0, closed, loose, first, 1});
}

static void add_stitch(Knit *knit, BeadPoint bead) {
    int number = knit->stitches.count, yarn = knit->yarns.count - 1;
    PUSH(knit->arena, knit->stitches, (Stitch){bead, yarn, {number - 1, number + 1}, false, false});
    knit->yarns.at[yarn].count++;
}

static void end_yarn(Knit *knit) {
    const Yarn *yarn = &knit->yarns.at[knit->yarns.count - 1];
    int last = yarn->first + yarn->count - 1;
    knit->stitches.at[yarn->first].link[0] = yarn->closed ? last : NONE;
    knit->stitches.at[last].link[1] = yarn->closed ? yarn->first : NONE;
}

static void add_border(Knit *knit, const Element *border) {
    begin_yarn(knit, border->closed, false);
    for (int i = 0; i + 1 < border->count; i++) {
        BeadPoint a = border->points[i], b = border->points[i + 1];
        int pieces = 1 + (int)(flat_distance(a.tip, b.tip) / (BORDER_STEP * knit->spacing));
        for (int k = 0; k < pieces; k++) add_stitch(knit, bead_mix(a, b, (double)k / pieces));
    }
    if (!border->closed) add_stitch(knit, border->points[border->count - 1]);
    end_yarn(knit);
}

Knit knit_new(Arena *arena, const Element *borders, int count, const Rings *rings, BeadPoint bead, double inset) {
    Knit knit = {arena,
                 rings->spacing,
                 REACH_WIDTHS * bead.width + inset,
                 RISE_WIDTHS * bead.width,
                 .role = bead.role,
                 .border_count = count};
    RESERVE(arena, knit.stitches, 1);
    for (int i = 0; i < count; i++) add_border(&knit, &borders[i]);
    for (int i = 0; i < rings->list.count; i++) {
        begin_yarn(&knit, true, true);
        for (int k = 0; k < rings->list.at[i].count; k++) add_stitch(&knit, rings->list.at[i].points[k]);
        end_yarn(&knit);
    }
    Arena *scratch = arena_child(arena);
    Box *boxes = NEW(scratch, Box, knit.stitches.count);
    for (int i = 0; i < knit.stitches.count; i++) boxes[i].lo = boxes[i].hi = knit.stitches.at[i].bead.tip;
    knit.grid = grid_new(arena, boxes, knit.stitches.count, knit.spacing);
    arena_free(scratch);
    return knit;
}

static Vec3 place(const Knit *knit, int stitch) { return knit->stitches.at[stitch].bead.tip; }
static Yarn *yarn_of(const Knit *knit, int stitch) { return &knit->yarns.at[knit->stitches.at[stitch].yarn]; }

// Returns the next stitch as the yarn was before any cut, or NONE at its end.
static int along_yarn(const Knit *knit, int stitch, int heading) {
    const Yarn *yarn = yarn_of(knit, stitch);
    int next = stitch + 2 * heading - 1;
    if (next >= yarn->first && next < yarn->first + yarn->count) return next;
    return !yarn->closed ? NONE : heading ? yarn->first : yarn->first + yarn->count - 1;
}

static Vec3 direction(const Knit *knit, int stitch, int heading) {
    int behind = along_yarn(knit, stitch, !heading), ahead = along_yarn(knit, stitch, heading);
    Vec3 way = vec_sub(place(knit, ahead == NONE ? stitch : ahead), place(knit, behind == NONE ? stitch : behind));
    way.z = 0;
    return vec_unit(way);
}

int knit_nearest(const Knit *knit, int yarn, Vec3 p) {
    int first = knit->yarns.at[yarn].first, nearest = first;
    for (int i = first; i < first + knit->yarns.at[yarn].count; i++)
        if (flat_distance_squared(place(knit, i), p) < flat_distance_squared(place(knit, nearest), p)) nearest = i;
    return nearest;
}

// Finds, to either side of a stitch, the first stitch in sight if its yarn is loose, and otherwise NONE.
static void find_facing(const Knit *knit, int stitch, int facing[2]) {
    Vec3 p = place(knit, stitch), way = direction(knit, stitch, 1);
    double nearest[2] = {square(knit->reach), square(knit->reach)};
    facing[0] = facing[1] = NONE;
    GridSearch search = grid_search(&knit->grid, p, knit->reach);
    for (int other; (other = grid_next(&search)) >= 0;) {
        Vec3 to = vec_sub(place(knit, other), p);
        double aside = way.x * to.y - way.y * to.x, squared = square(to.x) + square(to.y);
        int side = aside > 0;
        if (squared >= nearest[side] || square(aside) <= square(FACING_COSINE) * squared) continue;
        if (fabs(to.z) <= knit->rise && !knit->stitches.at[other].hidden) nearest[side] = squared, facing[side] = other;
    }
    for (int side = 0; side < 2; side++)
        if (facing[side] != NONE && !yarn_of(knit, facing[side])->loose) facing[side] = NONE;
}

// Returns the stitch at which a cut from `middle` ends, or NONE if the yarn ends or is already cut on the way there.
static int cut_end(const Knit *knit, int middle, int heading, double length) {
    int stitch = middle, most_steps = most_int(1, yarn_of(knit, middle)->count / 4);
    for (int step = 0; step < most_steps && flat_distance(place(knit, stitch), place(knit, middle)) < length; step++) {
        int next = along_yarn(knit, stitch, heading);
        if (next == NONE || knit->stitches.at[stitch].link[heading] != next) return NONE;
        stitch = next;
    }
    return stitch;
}

// A stub at the end of a segment would only be a kink, so a cut that comes this near to the end runs on to it.
static int past_stub(const Knit *knit, int stitch, int heading) {
    if (stitch == NONE || yarn_of(knit, stitch)->closed) return stitch;
    for (int i = stitch; flat_distance(place(knit, i), place(knit, stitch)) < SHORTEST_STUB * knit->spacing;) {
        int next = along_yarn(knit, i, heading);
        if (knit->stitches.at[i].link[heading] != next) break;
        if (next == NONE) return i;
        i = next;
    }
    return stitch;
}

static void cut_between(Knit *knit, int from, int to, int heading) {
    for (int i = along_yarn(knit, from, heading); i != to; i = along_yarn(knit, i, heading))
        knit->stitches.at[i].cut = true;
}

static void tie(Knit *knit, int a, int link_of_a, int b, int link_of_b) {
    knit->stitches.at[a].link[link_of_a] = b;
    knit->stitches.at[b].link[link_of_b] = a;
}

// Returns the heading along which `other` runs the same way as `stitch`.
static int matching_heading(const Knit *knit, int stitch, int heading, int other) {
    return vec_dot(direction(knit, stitch, heading), direction(knit, other, 1)) > 0;
}

static void take(Knit *knit, int entry, int heading) {
    Yarn *yarn = yarn_of(knit, entry);
    yarn->loose = false;
    yarn->entry = entry;
    yarn->heading = heading;
}

// At a sharp tip the two cuts can lie askew, and the sides of their bridge would then touch or cross.
static bool run_side_by_side(const Knit *knit, int behind, int ahead, int other_behind, int other_ahead) {
    Vec3 cut = vec_sub(place(knit, ahead), place(knit, behind));
    Vec3 other_cut = vec_sub(place(knit, other_ahead), place(knit, other_behind));
    Vec3 across = vec_unit(vec_add(vec_sub(place(knit, other_ahead), place(knit, ahead)),
                                   vec_sub(place(knit, other_behind), place(knit, behind))));
    double span = vec_cross(across, cut).z, other_span = vec_cross(across, other_cut).z;
    return span * other_span > 0 && least(fabs(span), fabs(other_span)) > NARROWEST_BRIDGE * knit->spacing;
}

static bool is_on_border(const Knit *knit, int stitch) { return knit->stitches.at[stitch].yarn < knit->border_count; }

static bool is_on_long_ring(const Knit *knit, int stitch) {
    return !is_on_border(knit, stitch) && yarn_of(knit, stitch)->count >= LONG_RING_STITCHES;
}

static double half_cut(const Knit *knit, int stitch) {
    return (is_on_border(knit, stitch) ? HALF_BORDER_CUT : HALF_CUT) * knit->spacing;
}

static bool bridge(Knit *knit, int stitch, int heading, int other) {
    double half = half_cut(knit, stitch), other_half = half_cut(knit, other);
    int other_heading = matching_heading(knit, stitch, heading, other);
    if (is_on_long_ring(knit, stitch) && is_on_long_ring(knit, other))
        other = along_yarn(knit, other, !other_heading); // so that the line turns less sharply onto the bridge
    int behind = past_stub(knit, cut_end(knit, stitch, !heading, half), !heading);
    int ahead = past_stub(knit, cut_end(knit, stitch, heading, half), heading);
    int other_behind = cut_end(knit, other, !other_heading, other_half);
    int other_ahead = cut_end(knit, other, other_heading, other_half);
    if (behind == NONE || ahead == NONE || other_behind == NONE || other_ahead == NONE) return false;
    if (!run_side_by_side(knit, behind, ahead, other_behind, other_ahead)) return false;
    cut_between(knit, behind, ahead, heading);
    cut_between(knit, other_behind, other_ahead, other_heading);
    tie(knit, behind, heading, other_behind, other_heading);
    tie(knit, ahead, !heading, other_ahead, !other_heading);
    take(knit, other_ahead, other_heading);
    return true;
}

int knit_loose_count(const Knit *knit) {
    int count = 0;
    for (int i = 0; i < knit->yarns.count; i++) count += knit->yarns.at[i].loose;
    return count;
}

// Goes once along each yarn of the queue, and bridges to every loose one in sight, which then joins the queue.
static void bridge_all(Knit *knit, IntList *queue) {
    int loose = knit_loose_count(knit);
    for (int next = 0; next < queue->count; next++) {
        Yarn yarn = knit->yarns.at[queue->at[next]];
        for (int step = 0; step < yarn.count && loose > 0; step++) {
            int offset = yarn.entry - yarn.first + (yarn.heading ? step : yarn.count - step);
            int stitch = yarn.first + offset % yarn.count, facing[2];
            if (knit->stitches.at[stitch].hidden) continue;
            find_facing(knit, stitch, facing);
            for (int side = 0; side < 2; side++) {
                if (facing[side] == NONE || knit->stitches.at[stitch].cut) continue;
                if (!bridge(knit, stitch, yarn.heading, facing[side])) continue;
                PUSH(knit->arena, *queue, knit->stitches.at[facing[side]].yarn);
                loose--;
            }
        }
    }
}

int knit_fermat(Knit *knit, int root, int entry) {
    IntList queue = {0};
    PUSH(knit->arena, queue, root);
    knit->yarns.at[root].entry = entry;
    bridge_all(knit, &queue);
    return queue.count - 1;
}

// Opens a whole closed yarn just behind `start`, and returns the stitch at which it now ends.
static int open_behind(Knit *knit, int start, int heading, double length) {
    int end = cut_end(knit, start, !heading, length);
    cut_between(knit, end, start, heading);
    knit->stitches.at[start].link[!heading] = knit->stitches.at[end].link[heading] = NONE;
    return end;
}

int knit_spiral(Knit *knit, int root, int start, int heading) {
    IntList queue = {0};
    PUSH(knit->arena, queue, root);
    Yarn first = knit->yarns.at[root];
    int end =
        first.closed ? open_behind(knit, start, heading, HALF_CUT * knit->spacing) : first.first + first.count - 1;
    for (;;) {
        int facing[2];
        find_facing(knit, end, facing);
        int other = most_int(facing[0], facing[1]);
        if (other == NONE) break;
        int other_heading = matching_heading(knit, end, heading, other);
        start = along_yarn(knit, other, other_heading);
        int other_end = open_behind(knit, start, other_heading, 2 * HALF_CUT * knit->spacing);
        tie(knit, end, heading, start, !other_heading);
        take(knit, start, other_heading);
        PUSH(knit->arena, queue, knit->stitches.at[other].yarn);
        end = other_end, heading = other_heading;
    }
    int next = along_yarn(knit, end, heading);
    if (queue.count > 1 && knit->stitches.at[next].cut) { // no bridge leaves the last ring, so it closes further
        knit->stitches.at[next].cut = false;
        knit->stitches.at[next].link[heading] = NONE;
        tie(knit, end, heading, next, !heading);
        end = next;
    }
    bridge_all(knit, &queue);
    return end;
}

// A role belongs to the stretch that starts at a point, so it shifts when a yarn is followed backward.
static oc_role role_between(const Knit *knit, int from, int to) {
    if (along_yarn(knit, from, 1) == to) return knit->stitches.at[from].bead.role;
    return along_yarn(knit, from, 0) == to ? knit->stitches.at[to].bead.role : knit->role;
}

Element knit_line(Arena *arena, const Knit *knit, int start, int heading, double tolerance) {
    Arena *scratch = arena_child(knit->arena);
    BeadPoints points = {0};
    int stitch = start;
    do {
        int next = knit->stitches.at[stitch].link[heading];
        BeadPoint bead = knit->stitches.at[stitch].bead;
        if (next != NONE) {
            bead.role = role_between(knit, stitch, next);
            heading = knit->stitches.at[next].link[0] == stitch;
        }
        PUSH(scratch, points, bead);
        stitch = next;
    } while (stitch != NONE && stitch != start);
    if (stitch == start) {
        BeadPoint first = points.at[0];
        PUSH(scratch, points, first);
    }
    Element line = {.count = simplify_coil(scratch, points.at, points.count, tolerance), .closed = stitch == start};
    line.points = COPY(arena, BeadPoint, points.at, line.count);
    line.rigid = true;
    arena_free(scratch);
    return line;
}

Element knit_whole_line(Arena *arena, const Knit *knit, int yarn, double tolerance) {
    int start = knit->yarns.at[yarn].first;
    while (knit->stitches.at[start].cut) start++;
    return knit_line(arena, knit, start, 1, tolerance);
}
