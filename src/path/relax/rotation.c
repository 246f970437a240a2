// A Pósa rotation joins the line's end to a bead beside it, and cuts that bead just after the join. What followed is
// then printed backward, and the line ends at the cut, one bead further across. A breadth-first search over rotations
// walks the end to the exit.
#include "path/relax/rotation.h"

#include "geometry/grid.h"

// In bead widths.
static const double SHORTEST_JOIN = 0.3, LONGEST_JOIN = 1.3;
static const double SHORTEST_CUT = 0.45, CUT = 0.75;
static const double OWN_ARC = 1.2;          // points nearer than this along the line are of one bead
static const double COVERED = 0.6;          // a loose end this near to another bead can go, as that bead widens
static const double ROTATION_COST = 0.6;    // as a length printed twice
static const double DETOUR = 3, PACE = 0.3; // the end may stray so far, less so much for each rotation

static const double CLEAR_SHARE = 0.33; // of a join's length: no other bead may be so near to its middle
static const double MAX_LEFT = 0.25;    // of what was printed twice; less of a gain is not worth a row of sharp turns
enum { MAX_PIECES = 13, NONE = -1 };

// Points of the line, in either direction. A join leads from each piece to the next.
typedef struct {
    int from, to;
} OpenLinePiece;

typedef struct {
    OpenLinePiece pieces[MAX_PIECES];
    int count;
} PieceOrder;

typedef struct {
    const OpenLine *line;
    double width, grade;
    double *arcs; // for each point
    Grid grid;
} RotationSearch;

static Vec3 place(const RotationSearch *search, int point) { return search->line->points.at[point].tip; }
static double apart(const RotationSearch *search, int a, int b) {
    return flat_distance(place(search, a), place(search, b));
}
static double arc_apart(const RotationSearch *search, int a, int b) { return fabs(search->arcs[a] - search->arcs[b]); }
static int heading(OpenLinePiece piece) { return piece.to > piece.from ? 1 : -1; }
static int end_of(const PieceOrder *order) { return order->pieces[order->count - 1].to; }

static int piece_of(const PieceOrder *order, int point) {
    for (int k = 0; k < order->count; k++) {
        OpenLinePiece piece = order->pieces[k];
        if (point >= min_int(piece.from, piece.to) && point <= max_int(piece.from, piece.to)) return k;
    }
    return NONE;
}

static double length_after(const RotationSearch *search, const PieceOrder *order, int point) {
    int k = piece_of(order, point);
    double length = arc_apart(search, point, order->pieces[k].to);
    for (const OpenLinePiece *piece = &order->pieces[k + 1]; piece < order->pieces + order->count; piece++)
        length += apart(search, piece[-1].to, piece->from) + arc_apart(search, piece->from, piece->to);
    return length;
}

static double cost_of(const RotationSearch *search, const PieceOrder *order) {
    return length_after(search, order, search->line->exit) + (order->count - 1) * ROTATION_COST * search->width;
}

// Returns whether a bead passes within `reach` of p, other than the last `spared` mm of the line.
static bool is_bead_near(const RotationSearch *search, const PieceOrder *order, Vec3 p, double reach, double spared) {
    GridSearch near = grid_search(&search->grid, p, reach);
    for (int i; (i = grid_next(&near)) >= 0;)
        if (flat_distance_squared(p, place(search, i)) < square(reach) && piece_of(order, i) != NONE &&
            length_after(search, order, i) >= spared)
            return true;
    for (const OpenLinePiece *piece = &order->pieces[1]; piece < order->pieces + order->count; piece++) {
        Vec3 a = place(search, piece[-1].to), b = place(search, piece->from);
        if (flat_distance(p, vec_mix(a, b, flat_nearest_on_segment(p, a, b))) < reach) return true;
    }
    return false;
}

static bool is_fill(const RotationSearch *search, int point) {
    return search->line->points.at[point].role == OC_ROLE_FILL;
}

// Drops as much of the fill's end as runs close beside another bead, but never the exit.
static void trim(const RotationSearch *search, PieceOrder *order) {
    OpenLinePiece *last = &order->pieces[order->count - 1];
    int exit = search->line->exit, step = heading(*last);
    double covered = COVERED * search->width;
    while (last->to != exit && last->to - step != last->from && is_fill(search, last->to) &&
           is_bead_near(search, order, place(search, last->to), covered, OWN_ARC * search->width))
        last->to -= step;
    if (exit != last->from && piece_of(order, exit) == order->count - 1 && length_after(search, order, exit) < covered)
        last->to = exit;
}

// Returns the point at which the line goes on after a cut behind `point`, or NONE. Only the fill is ever cut.
static int cut_after(const RotationSearch *search, OpenLinePiece piece, int point) {
    for (int i = point; i != piece.to;) {
        i += heading(piece);
        double length = apart(search, point, i) / search->width;
        bool is_exit = i == search->line->exit;
        if (length >= (is_exit ? SHORTEST_CUT : CUT)) return i == piece.to ? NONE : i;
        if (is_exit || !is_fill(search, i)) break;
    }
    return NONE;
}

static bool may_join(const RotationSearch *search, const PieceOrder *order, int point) {
    Vec3 from = place(search, end_of(order)), to = place(search, point);
    double length = flat_distance(from, to);
    return length >= SHORTEST_JOIN * search->width && length <= LONGEST_JOIN * search->width &&
           fabs(to.z - from.z) <= search->grade * length &&
           length_after(search, order, point) > 2 * OWN_ARC * search->width &&
           !is_bead_near(search, order, vec_mix(from, to, 0.5), CLEAR_SHARE * length, 0);
}

static PieceOrder rotate(const PieceOrder *order, int k, int point, int resumed) {
    PieceOrder next = *order;
    next.pieces[k].to = point;
    for (int i = k + 1; i < order->count; i++)
        next.pieces[order->count + k - i] = (OpenLinePiece){order->pieces[i].to, order->pieces[i].from};
    next.pieces[next.count++] = (OpenLinePiece){order->pieces[k].to, resumed};
    return next;
}

typedef LIST(PieceOrder) PieceOrders;

// Lists the rotations of an order that give a new end. `seen` has two flags for each point, one for each heading.
static void add_rotations(Arena *arena, const RotationSearch *search, PieceOrder order, bool *seen,
                          PieceOrders *queue) {
    const OpenLine *line = search->line;
    double furthest = apart(search, line->points.count - 1, line->exit) + (DETOUR - PACE * order.count) * search->width;
    GridSearch near = grid_search(&search->grid, place(search, end_of(&order)), LONGEST_JOIN * search->width);
    for (int point; (point = grid_next(&near)) >= 0;) {
        int k = piece_of(&order, point);
        if (k == NONE || point <= line->entry || point == order.pieces[k].from) continue;
        int resumed = cut_after(search, order.pieces[k], point);
        if (resumed == NONE || apart(search, resumed, line->exit) > furthest) continue;
        bool *known = &seen[2 * resumed + (resumed > point)];
        if (*known || !may_join(search, &order, point)) continue;
        *known = true;
        PUSH(arena, *queue, rotate(&order, k, point, resumed));
    }
}

static PieceOrder best_order(Arena *arena, const RotationSearch *search) {
    int count = search->line->points.count;
    PieceOrder best = {{{0, count - 1}}, 1};
    double min_cost = cost_of(search, &best), max_left = MAX_LEFT * min_cost;
    bool *seen = NEW(arena, bool, 2 * count);
    PieceOrders queue = {0};
    add_rotations(arena, search, best, seen, &queue);
    for (int next = 0; next < queue.count; next++) {
        PieceOrder order = queue.at[next], trimmed = order;
        trim(search, &trimmed);
        double cost = cost_of(search, &trimmed);
        if (cost < min_cost && length_after(search, &trimmed, search->line->exit) <= max_left)
            min_cost = cost, best = trimmed;
        if (order.count == MAX_PIECES || order.count * ROTATION_COST * search->width >= min_cost) continue;
        add_rotations(arena, search, order, seen, &queue);
        if (end_of(&trimmed) != end_of(&order)) add_rotations(arena, search, trimmed, seen, &queue);
    }
    return best;
}

static OpenLine in_order(Arena *arena, const OpenLine *line, const PieceOrder *order) {
    OpenLine result = {.entry = line->entry};
    for (const OpenLinePiece *piece = order->pieces; piece < order->pieces + order->count; piece++)
        for (int i = piece->from; i != piece->to + heading(*piece); i += heading(*piece)) {
            if (i == line->exit) result.exit = result.points.count;
            PUSH(arena, result.points, line->points.at[i]);
        }
    return result;
}

bool rotate_to_exit(Arena *arena, OpenLine *line, double width, double grade) {
    int count = line->points.count;
    if (line->exit == count - 1 || line->exit <= line->entry) return false;
    Arena *scratch = arena_child(arena);
    RotationSearch search = {line, width, grade, .arcs = NEW(scratch, double, count)};
    Box *boxes = NEW(scratch, Box, count);
    for (int i = 0; i < count; i++) {
        boxes[i].lo = boxes[i].hi = place(&search, i);
        if (i > 0) search.arcs[i] = search.arcs[i - 1] + apart(&search, i - 1, i);
    }
    search.grid = grid_new(scratch, boxes, count, width / 2);
    PieceOrder order = best_order(scratch, &search);
    arena_free(scratch);
    if (order.count > 1) *line = in_order(arena, line, &order);
    return order.count > 1;
}
