// Measuring an element, and finding places on it through its tree of boxes.
#include "layers/element.h"

void element_measure(Arena *arena, Element *element) {
    const BeadPoint *points = element->points;
    BoxTree tree = box_tree_in_order(arena, element->count - 1, POINTS_PER_LEAF);
    double *arc = NEW(arena, double, element->count), width = points[0].width;
    for (int i = 1; i < element->count; i++) {
        arc[i] = arc[i - 1] + flat_distance(points[i - 1].tip, points[i].tip);
        width = max(width, points[i].width);
    }
    element->arc = arc;
    element->length = arc[element->count - 1];
    element->half_width = width / 2;
    for (int node = tree.leaves; node < 2 * tree.leaves; node++) {
        Slots run = leaf_slots(&tree, node);
        Box box = box_empty();
        for (int i = run.first; i <= run.end && run.first < run.end; i++) box = box_add(box, points[i].tip);
        tree.boxes[node] = box;
    }
    box_tree_join(&tree);
    element->boxes = tree.boxes;
    element->leaves = tree.leaves;
}

int element_stretch_at(const Element *element, double arc) {
    int lo = 0, hi = element->count - 2;
    while (lo < hi) {
        int middle = (lo + hi + 1) / 2;
        if (element->arc[middle] <= arc)
            lo = middle;
        else
            hi = middle - 1;
    }
    return lo;
}

static inline BeadPoint point_on_stretch(const Element *element, int i, double arc) {
    double span = element->arc[i + 1] - element->arc[i];
    return bead_mix(element->points[i], element->points[i + 1],
                    span > 0 ? clamp((arc - element->arc[i]) / span, 0, 1) : 0);
}

BeadPoint element_at(const Element *element, double arc) {
    if (element->closed && element->length > 0) arc -= element->length * floor(arc / element->length);
    return point_on_stretch(element, element_stretch_at(element, arc), arc);
}

BeadPoint element_ahead(const Element *element, double arc, int *stretch) {
    if (arc >= element->length) return element_at(element, arc);
    int i = *stretch;
    while (i < element->count - 2 && element->arc[i + 1] <= arc) i++;
    return point_on_stretch(element, *stretch = i, arc);
}

// While searching, `distance` holds the square.
static void try_stretch(const Element *element, int stretch, Vec3 p, Nearest *best) {
    Vec3 a = element->points[stretch].tip, b = element->points[stretch + 1].tip;
    double along = flat_nearest_on_segment(p, a, b), distance = flat_distance_squared(p, vec_mix(a, b, along));
    if (distance < best->distance) *best = (Nearest){0, distance, stretch, along};
}

Nearest element_nearest(const Element *element, Vec3 p, int hint) {
    Nearest best = {.distance = INFINITY};
    const Box at = {p, p};
    const BoxTree tree = element_tree(element);
    TreeWalk walk;
    walk_from_slot(&walk, &tree, min_int(hint, element->count - 2));
    for (int node; (node = walk_next(&walk));) {
        if (box_flat_distance_squared(&element->boxes[node], &at) >= best.distance) continue;
        if (node >= element->leaves) {
            Stretches run = leaf_stretches(element, node);
            for (int i = run.first; i < run.end; i++) try_stretch(element, i, p, &best);
        } else {
            const Box *children = element->boxes + 2 * node;
            int nearer = box_flat_distance_squared(children + 1, &at) < box_flat_distance_squared(children, &at);
            walk_open(&walk, node, nearer);
        }
    }
    best.distance = sqrt(best.distance);
    best.arc = mix(element->arc[best.stretch], element->arc[best.stretch + 1], best.along);
    return best;
}

double stretches_approach(Vec3 a0, Vec3 a1, Vec3 b0, Vec3 b1, double *along_a, double *along_b) {
    Vec3 a = vec_sub(a1, a0), b = vec_sub(b1, b0), gap = vec_sub(b0, a0);
    double cross = a.x * b.y - a.y * b.x;
    double u = cross != 0 ? clamp((gap.x * b.y - gap.y * b.x) / cross, 0, 1) : 0;
    *along_b = flat_nearest_on_segment(vec_mix(a0, a1, u), b0, b1);
    Vec3 on_b = vec_mix(b0, b1, *along_b);
    *along_a = flat_nearest_on_segment(on_b, a0, a1);
    return flat_distance_squared(vec_mix(a0, a1, *along_a), on_b);
}

typedef struct {
    const Element *a, *b;
    double enough, best; // squares of distances
    Approach found;
} ApproachSearch;

static void approach_leaves(ApproachSearch *search, Stretches run_a, Stretches run_b) {
    const Element *a = search->a, *b = search->b;
    for (int i = run_a.first; i < run_a.end && search->best > search->enough; i++)
        for (int j = run_b.first; j < run_b.end; j++) {
            double u, v;
            double distance = stretches_approach(a->points[i].tip, a->points[i + 1].tip, b->points[j].tip,
                                                 b->points[j + 1].tip, &u, &v);
            if (distance >= search->best) continue;
            search->best = distance;
            search->found =
                (Approach){mix(a->arc[i], a->arc[i + 1], u), mix(b->arc[j], b->arc[j + 1], v), sqrt(distance)};
        }
}

static void approach_nodes(ApproachSearch *search, int node_a, int node_b) {
    const Element *a = search->a, *b = search->b;
    const Box *box_a = a->boxes + node_a, *box_b = b->boxes + node_b;
    if (search->best <= search->enough || box_flat_distance_squared(box_a, box_b) >= search->best) return;
    if (node_a >= a->leaves && node_b >= b->leaves) {
        approach_leaves(search, leaf_stretches(a, node_a), leaf_stretches(b, node_b));
    } else if (should_open_first(a, node_a, b, node_b)) {
        const Box *children = a->boxes + 2 * node_a;
        int nearer = box_flat_distance_squared(children + 1, box_b) < box_flat_distance_squared(children, box_b);
        approach_nodes(search, 2 * node_a + nearer, node_b);
        approach_nodes(search, 2 * node_a + 1 - nearer, node_b);
    } else {
        const Box *children = b->boxes + 2 * node_b;
        int nearer = box_flat_distance_squared(children + 1, box_a) < box_flat_distance_squared(children, box_a);
        approach_nodes(search, node_a, 2 * node_b + nearer);
        approach_nodes(search, node_a, 2 * node_b + 1 - nearer);
    }
}

Approach elements_approach(const Element *a, const Element *b, double reach, double enough) {
    double best = square(reach) + 1e-12;
    ApproachSearch search = {a, b, square(min(enough, reach)), best, {0, 0, INFINITY}};
    approach_nodes(&search, 1, 1);
    return search.found;
}
