// A bridge cuts one spacing out of two loops that run side by side, and joins the four ends across. When each ring's
// bridge inward begins where its bridge outward ends, the line goes in on every second ring and comes out on the
// others: the connected Fermat spiral of Zhao et al., "Connected Fermat Spirals for Layered Fabrication", 2016.
#include "beads/fill/fermat.h"

static const double BORDER_STEP = 0.17;     // spacings between a border's vertices, at most
static const double HALF_CUT = 0.42;        // spacings: a cut ends at the first vertex that is further from its middle
static const double HALF_BORDER_CUT = 0.33; // less, so that the ends press together and the wall stays closed
static const double NARROWEST_BRIDGE = 0.3, SHORTEST_STUB = 0.45; // spacings
static const double REACH_WIDTHS = 1.6, RISE_WIDTHS = 0.6;
static const double FACING_COSINE = 0.78; // a vertex faces those within this angle of its normal

enum { NONE = -1, LONG_RING_VERTICES = 16 };

static void begin_loop(Fermat *fermat, bool closed, bool loose) {
    int first = fermat->vertices.count;
    PUSH(fermat->arena, fermat->loops, (FermatLoop){first, 0, closed, loose, first, 1});
}

static void add_vertex(Fermat *fermat, BeadPoint bead) {
    int number = fermat->vertices.count, loop = fermat->loops.count - 1;
    PUSH(fermat->arena, fermat->vertices, (FermatVertex){bead, loop, {number - 1, number + 1}, false, false});
    fermat->loops.at[loop].count++;
}

static void end_loop(Fermat *fermat) {
    const FermatLoop *loop = &fermat->loops.at[fermat->loops.count - 1];
    int last = loop->first + loop->count - 1;
    fermat->vertices.at[loop->first].link[0] = loop->closed ? last : NONE;
    fermat->vertices.at[last].link[1] = loop->closed ? loop->first : NONE;
}

static void add_border(Fermat *fermat, const Element *border) {
    begin_loop(fermat, border->closed, false);
    for (int i = 0; i + 1 < border->count; i++) {
        BeadPoint a = border->points[i], b = border->points[i + 1];
        int pieces = 1 + (int)(flat_distance(a.tip, b.tip) / (BORDER_STEP * fermat->spacing));
        for (int k = 0; k < pieces; k++) add_vertex(fermat, bead_mix(a, b, (double)k / pieces));
    }
    if (!border->closed) add_vertex(fermat, border->points[border->count - 1]);
    end_loop(fermat);
}

Fermat fermat_new(Arena *arena, const Element *borders, int count, const Rings *rings, BeadPoint bead, double inset) {
    Fermat fermat = {arena,
                     rings->spacing,
                     REACH_WIDTHS * bead.width + inset,
                     RISE_WIDTHS * bead.width,
                     .role = bead.role,
                     .border_count = count};
    RESERVE(arena, fermat.vertices, 1);
    for (int i = 0; i < count; i++) add_border(&fermat, &borders[i]);
    for (int i = 0; i < rings->list.count; i++) {
        begin_loop(&fermat, true, true);
        for (int k = 0; k < rings->list.at[i].count; k++) add_vertex(&fermat, rings->list.at[i].points[k]);
        end_loop(&fermat);
    }
    Arena *scratch = arena_child(arena);
    Box *boxes = NEW(scratch, Box, fermat.vertices.count);
    for (int i = 0; i < fermat.vertices.count; i++) boxes[i].lo = boxes[i].hi = fermat.vertices.at[i].bead.tip;
    fermat.grid = grid_new(arena, boxes, fermat.vertices.count, fermat.spacing);
    arena_free(scratch);
    return fermat;
}

static Vec3 vertex_at(const Fermat *fermat, int vertex) { return fermat->vertices.at[vertex].bead.tip; }
static FermatLoop *loop_of(const Fermat *fermat, int vertex) {
    return &fermat->loops.at[fermat->vertices.at[vertex].loop];
}

// Returns the next vertex as the loop was before any cut, or NONE at its end.
static int along_loop(const Fermat *fermat, int vertex, int heading) {
    const FermatLoop *loop = loop_of(fermat, vertex);
    int next = vertex + 2 * heading - 1;
    if (next >= loop->first && next < loop->first + loop->count) return next;
    return !loop->closed ? NONE : heading ? loop->first : loop->first + loop->count - 1;
}

static Vec3 direction(const Fermat *fermat, int vertex, int heading) {
    int behind = along_loop(fermat, vertex, !heading), ahead = along_loop(fermat, vertex, heading);
    Vec3 way =
        vec_sub(vertex_at(fermat, ahead == NONE ? vertex : ahead), vertex_at(fermat, behind == NONE ? vertex : behind));
    way.z = 0;
    return vec_unit(way);
}

int fermat_nearest(const Fermat *fermat, int loop, Vec3 p) {
    int first = fermat->loops.at[loop].first, nearest = first;
    for (int i = first; i < first + fermat->loops.at[loop].count; i++)
        if (flat_distance_squared(vertex_at(fermat, i), p) < flat_distance_squared(vertex_at(fermat, nearest), p))
            nearest = i;
    return nearest;
}

static bool has_loose_within_reach(const Fermat *fermat, Vec3 p) {
    bool found = false;
    for (GridSearch search = grid_search(&fermat->grid, p, fermat->reach); grid_next_row(&search);)
        for (int slot = search.next; slot < search.end; slot++) {
            int other = fermat->grid.items[slot];
            bool is_near = flat_distance_squared(vertex_at(fermat, other), p) < square(fermat->reach);
            found |= loop_of(fermat, other)->loose & is_near;
        }
    return found;
}

// Finds, to either side of a vertex, the first vertex in sight if its loop is loose, and otherwise NONE.
static void find_facing(const Fermat *fermat, int vertex, int facing[2]) {
    Vec3 p = vertex_at(fermat, vertex), way = direction(fermat, vertex, 1);
    double nearest[2] = {square(fermat->reach), square(fermat->reach)};
    facing[0] = facing[1] = NONE;
    GridSearch search = grid_search(&fermat->grid, p, fermat->reach);
    for (int other; (other = grid_next(&search)) >= 0;) {
        Vec3 to = vec_sub(vertex_at(fermat, other), p);
        double aside = way.x * to.y - way.y * to.x, squared = square(to.x) + square(to.y);
        int side = aside > 0;
        if (squared >= nearest[side] || square(aside) <= square(FACING_COSINE) * squared) continue;
        if (fabs(to.z) <= fermat->rise && !fermat->vertices.at[other].hidden)
            nearest[side] = squared, facing[side] = other;
    }
    for (int side = 0; side < 2; side++)
        if (facing[side] != NONE && !loop_of(fermat, facing[side])->loose) facing[side] = NONE;
}

// Returns the vertex at which a cut from `middle` ends, or NONE if the loop ends or is already cut on the way there.
static int cut_end(const Fermat *fermat, int middle, int heading, double length) {
    int vertex = middle, max_steps = max_int(1, loop_of(fermat, middle)->count / 4);
    for (int step = 0; step < max_steps && flat_distance(vertex_at(fermat, vertex), vertex_at(fermat, middle)) < length;
         step++) {
        int next = along_loop(fermat, vertex, heading);
        if (next == NONE || fermat->vertices.at[vertex].link[heading] != next) return NONE;
        vertex = next;
    }
    return vertex;
}

// A stub at the end of a segment would only be a kink, so a cut that comes this near to the end runs on to it.
static int past_stub(const Fermat *fermat, int vertex, int heading) {
    if (vertex == NONE || loop_of(fermat, vertex)->closed) return vertex;
    for (int i = vertex;
         flat_distance(vertex_at(fermat, i), vertex_at(fermat, vertex)) < SHORTEST_STUB * fermat->spacing;) {
        int next = along_loop(fermat, i, heading);
        if (fermat->vertices.at[i].link[heading] != next) break;
        if (next == NONE) return i;
        i = next;
    }
    return vertex;
}

static void cut_between(Fermat *fermat, int from, int to, int heading) {
    for (int i = along_loop(fermat, from, heading); i != to; i = along_loop(fermat, i, heading))
        fermat->vertices.at[i].cut = true;
}

static void join_vertices(Fermat *fermat, int a, int link_of_a, int b, int link_of_b) {
    fermat->vertices.at[a].link[link_of_a] = b;
    fermat->vertices.at[b].link[link_of_b] = a;
}

// Returns the heading along which `other` runs the same way as `vertex`.
static int matching_heading(const Fermat *fermat, int vertex, int heading, int other) {
    return vec_dot(direction(fermat, vertex, heading), direction(fermat, other, 1)) > 0;
}

static void mark_joined(Fermat *fermat, int entry, int heading) {
    FermatLoop *loop = loop_of(fermat, entry);
    loop->loose = false;
    loop->entry = entry;
    loop->heading = heading;
}

// At a sharp tip the two cuts can lie askew, and the sides of their bridge would then touch or cross.
static bool run_side_by_side(const Fermat *fermat, int behind, int ahead, int other_behind, int other_ahead) {
    Vec3 cut = vec_sub(vertex_at(fermat, ahead), vertex_at(fermat, behind));
    Vec3 other_cut = vec_sub(vertex_at(fermat, other_ahead), vertex_at(fermat, other_behind));
    Vec3 across = vec_unit(vec_add(vec_sub(vertex_at(fermat, other_ahead), vertex_at(fermat, ahead)),
                                   vec_sub(vertex_at(fermat, other_behind), vertex_at(fermat, behind))));
    double span = vec_cross(across, cut).z, other_span = vec_cross(across, other_cut).z;
    return span * other_span > 0 && min(fabs(span), fabs(other_span)) > NARROWEST_BRIDGE * fermat->spacing;
}

static bool is_on_border(const Fermat *fermat, int vertex) {
    return fermat->vertices.at[vertex].loop < fermat->border_count;
}

static bool is_on_long_ring(const Fermat *fermat, int vertex) {
    return !is_on_border(fermat, vertex) && loop_of(fermat, vertex)->count >= LONG_RING_VERTICES;
}

static double half_cut(const Fermat *fermat, int vertex) {
    return (is_on_border(fermat, vertex) ? HALF_BORDER_CUT : HALF_CUT) * fermat->spacing;
}

static bool bridge(Fermat *fermat, int vertex, int heading, int other) {
    double half = half_cut(fermat, vertex), other_half = half_cut(fermat, other);
    int other_heading = matching_heading(fermat, vertex, heading, other);
    if (is_on_long_ring(fermat, vertex) && is_on_long_ring(fermat, other))
        other = along_loop(fermat, other, !other_heading); // so that the line turns less sharply onto the bridge
    int behind = past_stub(fermat, cut_end(fermat, vertex, !heading, half), !heading);
    int ahead = past_stub(fermat, cut_end(fermat, vertex, heading, half), heading);
    int other_behind = cut_end(fermat, other, !other_heading, other_half);
    int other_ahead = cut_end(fermat, other, other_heading, other_half);
    if (behind == NONE || ahead == NONE || other_behind == NONE || other_ahead == NONE) return false;
    if (!run_side_by_side(fermat, behind, ahead, other_behind, other_ahead)) return false;
    cut_between(fermat, behind, ahead, heading);
    cut_between(fermat, other_behind, other_ahead, other_heading);
    join_vertices(fermat, behind, heading, other_behind, other_heading);
    join_vertices(fermat, ahead, !heading, other_ahead, !other_heading);
    mark_joined(fermat, other_ahead, other_heading);
    return true;
}

int fermat_loose_count(const Fermat *fermat) {
    int count = 0;
    for (int i = 0; i < fermat->loops.count; i++) count += fermat->loops.at[i].loose;
    return count;
}

// Goes once along each loop of the queue, and bridges to every loose one in sight, which then joins the queue.
static void bridge_all(Fermat *fermat, IntList *queue) {
    int loose = fermat_loose_count(fermat);
    for (int next = 0; next < queue->count; next++) {
        FermatLoop loop = fermat->loops.at[queue->at[next]];
        for (int step = 0; step < loop.count && loose > 0; step++) {
            int offset = loop.entry - loop.first + (loop.heading ? step : loop.count - step);
            int vertex = loop.first + offset % loop.count, facing[2];
            if (fermat->vertices.at[vertex].hidden || !has_loose_within_reach(fermat, vertex_at(fermat, vertex)))
                continue;
            find_facing(fermat, vertex, facing);
            for (int side = 0; side < 2; side++) {
                if (facing[side] == NONE || fermat->vertices.at[vertex].cut) continue;
                if (!bridge(fermat, vertex, loop.heading, facing[side])) continue;
                PUSH(fermat->arena, *queue, fermat->vertices.at[facing[side]].loop);
                loose--;
            }
        }
    }
}

int fermat_connect(Fermat *fermat, int root, int entry) {
    IntList queue = {0};
    PUSH(fermat->arena, queue, root);
    fermat->loops.at[root].entry = entry;
    bridge_all(fermat, &queue);
    return queue.count - 1;
}

// Opens a whole closed loop just behind `start`, and returns the vertex at which it now ends.
static int open_behind(Fermat *fermat, int start, int heading, double length) {
    int end = cut_end(fermat, start, !heading, length);
    cut_between(fermat, end, start, heading);
    fermat->vertices.at[start].link[!heading] = fermat->vertices.at[end].link[heading] = NONE;
    return end;
}

int fermat_plain_spiral(Fermat *fermat, int root, int start, int heading) {
    IntList queue = {0};
    PUSH(fermat->arena, queue, root);
    FermatLoop first = fermat->loops.at[root];
    int end =
        first.closed ? open_behind(fermat, start, heading, HALF_CUT * fermat->spacing) : first.first + first.count - 1;
    for (;;) {
        int facing[2];
        find_facing(fermat, end, facing);
        int other = max_int(facing[0], facing[1]);
        if (other == NONE) break;
        int other_heading = matching_heading(fermat, end, heading, other);
        start = along_loop(fermat, other, other_heading);
        int other_end = open_behind(fermat, start, other_heading, 2 * HALF_CUT * fermat->spacing);
        join_vertices(fermat, end, heading, start, !other_heading);
        mark_joined(fermat, start, other_heading);
        PUSH(fermat->arena, queue, fermat->vertices.at[other].loop);
        end = other_end, heading = other_heading;
    }
    int next = along_loop(fermat, end, heading);
    if (queue.count > 1 && fermat->vertices.at[next].cut) { // no bridge leaves the last ring, so it closes further
        fermat->vertices.at[next].cut = false;
        fermat->vertices.at[next].link[heading] = NONE;
        join_vertices(fermat, end, heading, next, !heading);
        end = next;
    }
    bridge_all(fermat, &queue);
    return end;
}

// A role belongs to the stretch that starts at a point, so it shifts when a loop is followed backward.
static oc_role role_between(const Fermat *fermat, int from, int to) {
    if (along_loop(fermat, from, 1) == to) return fermat->vertices.at[from].bead.role;
    return along_loop(fermat, from, 0) == to ? fermat->vertices.at[to].bead.role : fermat->role;
}

Element fermat_line(Arena *arena, const Fermat *fermat, int start, int heading, double tolerance) {
    Arena *scratch = arena_child(fermat->arena);
    BeadPoints points = {0};
    int vertex = start;
    do {
        int next = fermat->vertices.at[vertex].link[heading];
        BeadPoint bead = fermat->vertices.at[vertex].bead;
        if (next != NONE) {
            bead.role = role_between(fermat, vertex, next);
            heading = fermat->vertices.at[next].link[0] == vertex;
        }
        PUSH(scratch, points, bead);
        vertex = next;
    } while (vertex != NONE && vertex != start);
    if (vertex == start) {
        BeadPoint first = points.at[0];
        PUSH(scratch, points, first);
    }
    Element line = {.count = simplify_coil(scratch, points.at, points.count, tolerance), .closed = vertex == start};
    line.points = COPY(arena, BeadPoint, points.at, line.count);
    line.rigid = true;
    arena_free(scratch);
    return line;
}

Element fermat_whole_line(Arena *arena, const Fermat *fermat, int loop, double tolerance) {
    int start = fermat->loops.at[loop].first;
    while (fermat->vertices.at[start].cut) start++;
    return fermat_line(arena, fermat, start, 1, tolerance);
}
