// Branch and bound over a tree of anchors. The high side is the low side with heights and levels negated.
#include "curve/envelope.h"

enum { CROSSOVER_STEPS = 12, DEEPEST_TREE = 64 };

// Far from a rim, many anchors nearly tie. A micron or so does not matter, and spares telling them apart.
static const double SLACK_LAYERS = 0.005;

typedef struct EnvelopeNode {
    double centre_x, centre_y, half_x, half_y;
    double reserve[2][MAX_PACES]; // for each side and pace, the greatest of level - up x z
} Node;

Gauge gauge_full(const Limits *limits) {
    return (Gauge){{{limits->fast, limits->fast}, {limits->slow, limits->slow}, {limits->slow, limits->slow}}};
}

Gauge gauge_even(double spread) { return (Gauge){{{1 + spread, 1 - spread}, {1, 1}, {1 - spread, 1 - spread}}}; }

static double side_sign(EnvelopeSide side) { return side == ENVELOPE_LOW ? 1 : -1; }

static void fill_leaf(Node *leaf, const Anchor *anchor, const Gauge *gauge) {
    *leaf = (Node){.centre_x = (anchor->from.x + anchor->to.x) / 2,
                   .centre_y = (anchor->from.y + anchor->to.y) / 2,
                   .half_x = fabs(anchor->from.x - anchor->to.x) / 2,
                   .half_y = fabs(anchor->from.y - anchor->to.y) / 2};
    for (int k = 0; k < MAX_PACES; k++) {
        double from = anchor->from_level - gauge->paces[k].up * anchor->from.z;
        double to = anchor->to_level - gauge->paces[k].up * anchor->to.z;
        leaf->reserve[ENVELOPE_LOW][k] = max(from, to);
        leaf->reserve[ENVELOPE_HIGH][k] = max(-from, -to);
    }
}

static Node join_nodes(const Node *a, const Node *b) {
    double x0 = min(a->centre_x - a->half_x, b->centre_x - b->half_x);
    double x1 = max(a->centre_x + a->half_x, b->centre_x + b->half_x);
    double y0 = min(a->centre_y - a->half_y, b->centre_y - b->half_y);
    double y1 = max(a->centre_y + a->half_y, b->centre_y + b->half_y);
    Node node = {(x0 + x1) / 2, (y0 + y1) / 2, (x1 - x0) / 2, (y1 - y0) / 2, {{0}}};
    for (int side = 0; side < 2; side++)
        for (int k = 0; k < MAX_PACES; k++) node.reserve[side][k] = max(a->reserve[side][k], b->reserve[side][k]);
    return node;
}

Envelope envelope_new(Arena *arena, const Anchors *anchors, const Limits *limits, Gauge gauge) {
    Envelope envelope = {*limits, gauge, anchors->at, anchors->count, 1, NULL};
    if (!anchors->count) return envelope;
    while (envelope.leaves < anchors->count) envelope.leaves *= 2;
    Node *nodes = envelope.nodes = NEW(arena, Node, 2 * envelope.leaves);
    for (int i = 0; i < envelope.leaves; i++) {
        Node *leaf = &nodes[envelope.leaves + i];
        fill_leaf(leaf, &anchors->at[min_int(i, anchors->count - 1)], &gauge);
        for (int k = 0; k < MAX_PACES && i >= anchors->count; k++)
            leaf->reserve[ENVELOPE_LOW][k] = leaf->reserve[ENVELOPE_HIGH][k] = -INFINITY;
    }
    for (int i = envelope.leaves - 1; i >= 1; i--) nodes[i] = join_nodes(&nodes[2 * i], &nodes[2 * i + 1]);
    return envelope;
}

// One anchor as seen from the point in question. A place on it is a share u from 0 to 1.
typedef struct {
    double start[MAX_PACES], gain[MAX_PACES]; // each pace's bound before the climb, at u = 0 and per unit of u
    double span_squared;                      // the anchor's length from above, squared
    double foot, aside_squared;               // the u nearest the point, and the distance there, squared
} View;

static View view_anchor(const Gauge *gauge, const Anchor *anchor, double sign, Vec3 p) {
    View view;
    Vec3 along = vec_sub(anchor->to, anchor->from), out = vec_sub(p, anchor->from);
    for (int k = 0; k < MAX_PACES; k++) {
        view.start[k] = sign * (anchor->from_level + gauge->paces[k].up * out.z);
        view.gain[k] = sign * (anchor->to_level - anchor->from_level - gauge->paces[k].up * along.z);
    }
    view.span_squared = square(along.x) + square(along.y) + 1e-24;
    view.foot = (out.x * along.x + out.y * along.y) / view.span_squared;
    view.aside_squared = square(out.x - view.foot * along.x) + square(out.y - view.foot * along.y);
    return view;
}

static double view_distance(const View *view, double u) {
    return sqrt(square(u - view->foot) * view->span_squared + view->aside_squared);
}

// Returns the bound that place u sets, and which pace sets it.
static double bound_at(const Gauge *gauge, const View *view, double u, double climb, int *pace) {
    double bound = INFINITY;
    for (int k = 0; k < MAX_PACES; k++) {
        double value = view->start[k] + view->gain[k] * u - gauge->paces[k].across * climb;
        if (value < bound) bound = value, *pace = k;
    }
    return bound;
}

// Returns the place whose bound is the tightest under one pace alone.
static double best_place(const Envelope *envelope, const View *view, int pace) {
    double gain = view->gain[pace];
    double room =
        square(envelope->gauge.paces[pace].across * envelope->limits.slope) * view->span_squared - gain * gain;
    if (room <= 0) return gain > 0;
    return clamp(view->foot + gain * sqrt(view->aside_squared / (view->span_squared * room)), 0, 1);
}

// Without the carriage the bound is concave along the anchor. Its top is the top of one pace, or lies where two cross.
static double sloping_bound(const Envelope *envelope, const View *view) {
    const Gauge *gauge = &envelope->gauge;
    double lo = 0, hi = 1, u = clamp(view->foot, 0, 1), best = -INFINITY;
    for (int step = 0, pace = 0; step < CROSSOVER_STEPS; step++) {
        best = max(best, bound_at(gauge, view, u, envelope->limits.slope * view_distance(view, u), &pace));
        double top = best_place(envelope, view, pace);
        if (top == u) break;
        *(top > u ? &lo : &hi) = u;
        u = step < 2 && top >= lo && top <= hi ? top : (lo + hi) / 2;
    }
    return best;
}

static double anchor_bound(const Envelope *envelope, int index, double sign, Vec3 p) {
    View view = view_anchor(&envelope->gauge, &envelope->anchors[index], sign, p);
    int pace = 0;
    double carriage = max(bound_at(&envelope->gauge, &view, 0, envelope->limits.length, &pace),
                          bound_at(&envelope->gauge, &view, 1, envelope->limits.length, &pace));
    return max(carriage, sloping_bound(envelope, &view));
}

// Returns a bound that no anchor of the node can pass. `height` is the point's, with the side's sign.
static inline double node_bound(const Envelope *envelope, int index, EnvelopeSide side, Vec3 p, double height) {
    const Node *node = &envelope->nodes[index];
    double dx = max(fabs(p.x - node->centre_x) - node->half_x, 0);
    double dy = max(fabs(p.y - node->centre_y) - node->half_y, 0);
    double climb = limits_climb(&envelope->limits, sqrt(dx * dx + dy * dy)), bound = INFINITY;
    for (int k = 0; k < MAX_PACES; k++)
        bound = min(bound, node->reserve[side][k] + envelope->gauge.paces[k].up * height -
                               envelope->gauge.paces[k].across * climb);
    return bound;
}

double envelope_bound(const Envelope *envelope, EnvelopeSide side, Vec3 p, double known, EnvelopeHint *hint) {
    hint->decides = false;
    double sign = side_sign(side), best = sign * known, height = sign * p.z;
    if (!envelope->anchor_count || node_bound(envelope, 1, side, p, height) <= best) return known;
    // The hint's leaf, and the siblings of the nodes from there to the root, hold every anchor once.
    int stack[DEEPEST_TREE], depth = 0, leaf = envelope->leaves + hint->anchor;
    for (int shift = __builtin_ctz((unsigned)envelope->leaves) - 1; shift >= 0; shift--)
        stack[depth++] = (leaf >> shift) ^ 1;
    stack[depth++] = leaf;
    double slack = 0;
    while (depth) {
        int node = stack[--depth];
        if (node_bound(envelope, node, side, p, height) <= best + slack) continue;
        if (node < envelope->leaves) {
            int nearer = 2 * node + (node << (__builtin_clz((unsigned)node) - __builtin_clz((unsigned)leaf)) < leaf);
            stack[depth++] = nearer ^ 1;
            stack[depth++] = nearer;
            continue;
        }
        double bound = anchor_bound(envelope, node - envelope->leaves, sign, p);
        if (bound <= best) continue;
        best = bound;
        *hint = (EnvelopeHint){node - envelope->leaves, true};
        slack = SLACK_LAYERS * envelope->limits.layer;
    }
    return sign * best;
}

double envelope_bound_beside(const Envelope *envelope, EnvelopeSide side, Vec3 p, double known, EnvelopeHint *hint) {
    if (!hint->decides) return envelope_bound(envelope, side, p, known, hint);
    double sign = side_sign(side), best = anchor_bound(envelope, hint->anchor, sign, p);
    for (int step = -1; step <= 1; step += 2)
        for (int i = hint->anchor + step; i >= 0 && i < envelope->anchor_count; i += step) {
            double bound = anchor_bound(envelope, i, sign, p);
            if (bound <= best) break;
            best = bound;
        }
    return sign * max(sign * known, best);
}
