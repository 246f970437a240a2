// Branch and bound over a tree of anchors. The high side is the low side with heights and levels negated.
#include "curve/envelope.h"

#include "base/vectorize.h"

enum { CROSSOVER_STEPS = 12, BRANCHES = 8, MAX_WAITING = 16 * BRANCHES };

// Far from a rim, many anchors nearly tie. A micron or so does not matter, and spares telling them apart.
static const double SLACK_LAYERS = 0.005;
static const double ROUNDING_MM = 1e-3; // of the tree's bounds, which have single precision

// A node holds its children side by side, so that one pass of vector instructions bounds them all.
typedef struct EnvelopeNode {
    float lo_x[BRANCHES], hi_x[BRANCHES], lo_y[BRANCHES], hi_y[BRANCHES];
    float reserve[2][MAX_PACES][BRANCHES]; // for each side and pace, the greatest of level - up x z
    int first;                             // child: a node, or for a leaf an anchor
} Node;

Gauge gauge_full(const Limits *limits) {
    return (Gauge){{{limits->fast, limits->fast}, {limits->slow, limits->slow}, {limits->slow, limits->slow}}};
}

Gauge gauge_even(double spread) { return (Gauge){{{1 + spread, 1 - spread}, {1, 1}, {1 - spread, 1 - spread}}}; }

static double side_sign(EnvelopeSide side) { return side == ENVELOPE_LOW ? 1 : -1; }

static void add_anchor(Node *node, int child, const Anchor *anchor, const Gauge *gauge) {
    node->lo_x[child] = (float)min(node->lo_x[child], min(anchor->from.x, anchor->to.x));
    node->hi_x[child] = (float)max(node->hi_x[child], max(anchor->from.x, anchor->to.x));
    node->lo_y[child] = (float)min(node->lo_y[child], min(anchor->from.y, anchor->to.y));
    node->hi_y[child] = (float)max(node->hi_y[child], max(anchor->from.y, anchor->to.y));
    for (int k = 0; k < MAX_PACES; k++) {
        double from = anchor->from_level - gauge->paces[k].up * anchor->from.z;
        double to = anchor->to_level - gauge->paces[k].up * anchor->to.z;
        float *low = &node->reserve[ENVELOPE_LOW][k][child], *high = &node->reserve[ENVELOPE_HIGH][k][child];
        *low = (float)max(*low, max(from, to));
        *high = (float)max(*high, max(-from, -to));
    }
}

static Node empty_node(int first) {
    Node node = {.first = first};
    for (int i = 0; i < BRANCHES; i++) {
        node.lo_x[i] = node.lo_y[i] = INFINITY, node.hi_x[i] = node.hi_y[i] = -INFINITY;
        for (int k = 0; k < MAX_PACES; k++)
            node.reserve[ENVELOPE_LOW][k][i] = node.reserve[ENVELOPE_HIGH][k][i] = -INFINITY;
    }
    return node;
}

Envelope envelope_new(Arena *arena, const Anchors *anchors, const Limits *limits, Gauge gauge) {
    Envelope envelope = {*limits, gauge, anchors->at, anchors->count,
                         .leaves = (anchors->count + BRANCHES - 1) / BRANCHES};
    LIST(Node) nodes = {0};
    // Tier by tier; each child of a tier holds `span` anchors.
    for (int span = 1, below = 0; anchors->count > 0 && (span == 1 || span < anchors->count); span *= BRANCHES) {
        int tier = nodes.count;
        for (int i = 0; i < anchors->count; i++) {
            int child = i / span;
            if (i % span == 0 && child % BRANCHES == 0) PUSH(arena, nodes, empty_node(below + child));
            add_anchor(&nodes.at[nodes.count - 1], child % BRANCHES, &anchors->at[i], &gauge);
        }
        below = tier;
    }
    envelope.nodes = nodes.at;
    envelope.root = nodes.count - 1;
    for (int side = 0; side < 2 && nodes.count; side++)
        for (int k = 0; k < MAX_PACES; k++) {
            envelope.reserve[side][k] = -INFINITY;
            for (int i = 0; i < BRANCHES; i++)
                envelope.reserve[side][k] = max(envelope.reserve[side][k], nodes.at[envelope.root].reserve[side][k][i]);
        }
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
    double lo = 0, hi = 1, u = clamp(view->foot, 0, 1), best = -INFINITY, top = 0;
    for (int step = 0, pace = 0, before = -1; step < CROSSOVER_STEPS; step++, before = pace) {
        best = max(best, bound_at(gauge, view, u, envelope->limits.slope * view_distance(view, u), &pace));
        if (pace != before) top = best_place(envelope, view, pace);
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

// The point in question, in single precision.
typedef struct {
    float x, y, slope, length;
    float lift[MAX_PACES], across[MAX_PACES];
    EnvelopeSide side;
} Question;

// Gives for each child a bound that none of its anchors can pass.
static inline void bound_children(const Node *node, const Question *q, float *restrict bounds) {
    for (int i = 0; i < BRANCHES; i++) {
        float dx = node->lo_x[i] - q->x, dy = node->lo_y[i] - q->y, ex = q->x - node->hi_x[i],
              ey = q->y - node->hi_y[i];
        dx = dx > ex ? dx : ex, dy = dy > ey ? dy : ey;
        dx += fabsf(dx), dy += fabsf(dy); // twice the distance, or 0 within the box
        float climb = q->slope * 0.5F * sqrtf(dx * dx + dy * dy);
        climb = climb < q->length ? climb : q->length;
        float bound = node->reserve[q->side][0][i] + q->lift[0] - q->across[0] * climb;
        for (int k = 1; k < MAX_PACES; k++) {
            float other = node->reserve[q->side][k][i] + q->lift[k] - q->across[k] * climb;
            bound = other < bound ? other : bound;
        }
        bounds[i] = bound;
    }
}

VECTORIZED static double search_tree(const Envelope *envelope, EnvelopeSide side, Vec3 p, double best,
                                     EnvelopeHint *hint) {
    double sign = side_sign(side), slack = SLACK_LAYERS * envelope->limits.layer;
    Question question = {(float)p.x, (float)p.y, (float)envelope->limits.slope, (float)envelope->limits.length,
                         .side = side};
    for (int k = 0; k < MAX_PACES; k++) {
        question.lift[k] = (float)(envelope->gauge.paces[k].up * sign * p.z);
        question.across[k] = (float)envelope->gauge.paces[k].across;
    }
    int waiting[MAX_WAITING], count = 0, asked = hint->decides ? hint->anchor : -1;
    float bounds[BRANCHES], waiting_bounds[MAX_WAITING], ceilings[BRANCHES];
    for (int i = 0; i < BRANCHES; i++) ceilings[i] = -INFINITY;
    waiting_bounds[count] = INFINITY, waiting[count++] = envelope->root;
    while (count > 0) {
        int index = waiting[--count];
        float enough = (float)(hint->decides ? best + slack : best);
        if (waiting_bounds[count] <= enough) continue;
        const Node *node = &envelope->nodes[index];
        bound_children(node, &question, bounds);
        float opened = index < envelope->leaves ? INFINITY : enough;
        EACH_LANE
        for (int i = 0; i < BRANCHES; i++) {
            float closed = bounds[i] > opened ? -INFINITY : bounds[i];
            ceilings[i] = closed > ceilings[i] ? closed : ceilings[i];
        }
        for (int i = 0; i < BRANCHES && index >= envelope->leaves; i++) {
            waiting[count] = node->first + i, waiting_bounds[count] = bounds[i];
            count += bounds[i] > enough;
        }
        for (int i = 0; i < BRANCHES && index < envelope->leaves; i++) {
            if (bounds[i] <= enough || node->first + i == asked) continue;
            double bound = anchor_bound(envelope, node->first + i, sign, p);
            if (bound <= best) continue;
            best = bound, enough = (float)(best + slack);
            hint->anchor = node->first + i, hint->decides = true;
        }
    }
    hint->has_ceiling = !hint->decides, hint->ceiling = -INFINITY, hint->at = p;
    for (int i = 0; i < BRANCHES; i++) hint->ceiling = max(hint->ceiling, ceilings[i]);
    return best;
}

// Whether no anchor can pass `best` at p: not even from right above, or not in the step from where none passed.
static bool is_out_of_reach(const Envelope *envelope, EnvelopeSide side, Vec3 p, double best,
                            const EnvelopeHint *hint) {
    double sign = side_sign(side), anywhere = INFINITY, gain = -INFINITY;
    for (int k = 0; k < MAX_PACES; k++)
        anywhere = min(anywhere, envelope->reserve[side][k] + envelope->gauge.paces[k].up * sign * p.z);
    if (anywhere + ROUNDING_MM <= best) return true;
    if (!hint->has_ceiling) return false;
    double climb = envelope->limits.slope * flat_distance(p, hint->at), rise = sign * (p.z - hint->at.z);
    for (int k = 0; k < MAX_PACES; k++)
        gain = max(gain, envelope->gauge.paces[k].up * rise + envelope->gauge.paces[k].across * climb);
    return hint->ceiling + gain + ROUNDING_MM <= best;
}

double envelope_bound(const Envelope *envelope, EnvelopeSide side, Vec3 p, double known, EnvelopeHint *hint) {
    if (!envelope->anchor_count) return known;
    double sign = side_sign(side), best = sign * known;
    if (hint->decides) {
        double bound = anchor_bound(envelope, hint->anchor, sign, p);
        hint->decides = bound > best;
        best = max(best, bound);
    }
    if (!hint->decides && is_out_of_reach(envelope, side, p, best, hint)) return known;
    return sign * search_tree(envelope, side, p, best, hint);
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
