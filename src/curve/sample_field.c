// Edges are tested at their middles, in rounds and side by side. The longest are split first, which keeps the new
// triangles well shaped.
#include "curve/sample_field.h"

#include "base/heap.h"
#include "base/ranges.h"
#include "geometry/subdivide.h"

enum { VERTICES_PER_STEP = 512, EDGES_PER_STEP = 256, MAX_NEW_VERTICES = 2000000 };

static const double SHORTEST_EDGE = 0.4;        // bead widths; shorter edges are not split
static const double LONGEST_EDGE = 6;           // bead widths; a bend could hide between a longer edge's samples
static const double LAYER_TOLERANCE = 0.06;     // layers
static const double THICKNESS_TOLERANCE = 0.06; // of the thickness
static const double LONGER = 1.1;               // by this ratio, one edge counts as longer than another
static const double FLAT_LAYERS = 1e-6;
static const double ON_BASE_LAYERS = 0.01; // a vertex this near the top of the flat base counts as on it

typedef struct {
    double layer, thickness;
} Value;

enum { EDGE_WAITS, EDGE_STAYS, EDGE_SPLITS }; // verdicts

// What is known of an edge. A split renumbers edges, so it holds only while the edge still has these ends.
typedef struct {
    Value middle;
    int ends[2]; // the lesser first
    int round;   // for which it was last queued
    unsigned char verdict;
    bool has_middle;
} EdgeTest;

typedef struct {
    const Extension *extension;
    const Limits *limits;
    LIST(bool) is_held;
    bool *on_underside; // for each of the first vertices
    bool *is_doubtful;  // for each of the first triangles: an edge of it needs a test
    Subdivision subdivision;
    LIST(double) layer;
    LIST(double) thickness;
    Arena *scratch;
    LIST(EdgeTest) tests; // for each edge
    IntList waiting;      // edges, for the next round
    int round;
    Hints hints;
} FieldSampler;

static Value flat_value(const Limits *limits, Vec3 p) {
    return (Value){limits_layer_number(limits, p.z), limits->layer};
}

// The field has a crease at a rim, so the thickness is taken on the wall's side: over the half layer below p, or
// above it on an underside.
static Value value_at(const Extension *extension, Vec3 p, bool underside, Hints *hints) {
    const Limits *limits = &extension->limits;
    if (p.z <= limits->base + ON_BASE_LAYERS * limits->layer) return flat_value(limits, p);
    double step = (underside ? 0.5 : -0.5) * limits->layer, level = level_at(extension, p, hints);
    double pace = (level_beside(extension, (Vec3){p.x, p.y, p.z + step}, hints) - level) / step;
    if (fabs(level - p.z) + fabs((pace - 1) * step) < FLAT_LAYERS * limits->layer) return flat_value(limits, p);
    return (Value){limits_layer_number(limits, level), limits->layer / clamp(pace, limits->slow, limits->fast)};
}

static bool is_underside(const Mesh *mesh, int edge) { return mesh->across[edge] < 0 && rim_fall(mesh, edge) < 0; }

static bool *find_undersides(Arena *arena, const Mesh *mesh) {
    bool *on_underside = NEW(arena, bool, mesh->vertex_count);
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++)
        if (is_underside(mesh, edge))
            on_underside[mesh->corners[edge]] = on_underside[mesh->corners[next_corner(edge)]] = true;
    return on_underside;
}

static void value_vertices(const Task *worker, Arena *scratch, int step, void *data) {
    (void)worker, (void)scratch;
    const FieldSampler *sampler = data;
    const Mesh *mesh = &sampler->subdivision.mesh;
    Hints hints = {0};
    for (int v = step * VERTICES_PER_STEP; v < min_int((step + 1) * VERTICES_PER_STEP, mesh->vertex_count); v++) {
        Vec3 p = mesh->vertices[v];
        Value value = sampler->is_held.at[v] ? flat_value(sampler->limits, p)
                                             : value_at(sampler->extension, p, sampler->on_underside[v], &hints);
        sampler->layer.at[v] = value.layer;
        sampler->thickness.at[v] = value.thickness;
    }
}

static bool is_bent(const FieldSampler *sampler, int vertex) {
    return sampler->layer.at[vertex] !=
               limits_layer_number(sampler->limits, sampler->subdivision.mesh.vertices[vertex].z) ||
           sampler->thickness.at[vertex] != sampler->limits->layer;
}

static bool is_held_edge(const FieldSampler *sampler, int edge) {
    const Mesh *mesh = &sampler->subdivision.mesh;
    int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)];
    return sampler->is_held.at[a] && sampler->is_held.at[b] &&
           fabs(mesh->vertices[a].z - mesh->vertices[b].z) < sampler->limits->layer;
}

static bool crosses_base(const Limits *limits, Vec3 a, Vec3 b) {
    double margin = ON_BASE_LAYERS * limits->layer;
    return min(a.z, b.z) < limits->base - margin && max(a.z, b.z) > limits->base + margin;
}

static bool is_test_of(const EdgeTest *test, const Mesh *mesh, int edge) {
    int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)];
    return test->ends[0] == min_int(a, b) && test->ends[1] == max_int(a, b);
}

static EdgeTest *test_of(FieldSampler *sampler, int edge) {
    const Mesh *mesh = &sampler->subdivision.mesh;
    RESERVE(sampler->scratch, sampler->tests, 3L * mesh->triangle_count);
    while (sampler->tests.count <= max_int(edge, mesh->across[edge]))
        sampler->tests.at[sampler->tests.count++] = (EdgeTest){0};
    EdgeTest *test = &sampler->tests.at[edge];
    if (is_test_of(test, mesh, edge)) return test;
    int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)], twin = mesh->across[edge];
    *test = twin >= 0 && is_test_of(&sampler->tests.at[twin], mesh, edge)
                ? sampler->tests.at[twin]
                : (EdgeTest){.ends = {min_int(a, b), max_int(a, b)}};
    test->round = 0;
    return test;
}

// A glance shows that most edges can stay. Of two twins, only the later is tested.
static inline bool needs_test(const FieldSampler *sampler, int edge) {
    const Mesh *mesh = &sampler->subdivision.mesh;
    if (mesh->across[edge] > edge) return false;
    int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)];
    Vec3 from = mesh->vertices[a], to = mesh->vertices[b], along = vec_sub(to, from);
    if (vec_dot(along, along) <= square(SHORTEST_EDGE * sampler->limits->bead_width) &&
        !crosses_base(sampler->limits, from, to))
        return false;
    bool bent = is_bent(sampler, a) || is_bent(sampler, b);
    double shortest = (bent ? SHORTEST_EDGE : LONGEST_EDGE) * sampler->limits->bead_width;
    if (vec_dot(along, along) <= square(shortest) && !(bent && crosses_base(sampler->limits, from, to))) return false;
    return !is_held_edge(sampler, edge);
}

static void queue_edge(FieldSampler *sampler, int edge) {
    if (!needs_test(sampler, edge)) return;
    EdgeTest *test = test_of(sampler, edge);
    if (test->verdict == EDGE_STAYS || test->round == sampler->round) return;
    test->round = sampler->round;
    PUSH(sampler->scratch, sampler->waiting, edge);
}

static void queue_triangle(FieldSampler *sampler, int triangle) {
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        queue_edge(sampler, max_int(edge, sampler->subdivision.mesh.across[edge]));
}

// Returns an edge of the triangles on either side that crosses the top of the base, or else `edge`. Those go first:
// halving another would make a new one, whose split would make another to halve, without end.
static int base_crossing_near(const FieldSampler *sampler, int edge) {
    const Mesh *mesh = &sampler->subdivision.mesh;
    const int sides[2] = {edge, mesh->across[edge]};
    for (int k = 0; k < 2 && sides[k] >= 0; k++)
        for (int i = 0, other = sides[k]; i < 3; i++, other = next_corner(other))
            if (crosses_base(sampler->limits, corner_point(mesh, other), corner_point(mesh, next_corner(other))))
                return other;
    return edge;
}

static void split(FieldSampler *sampler, int wanted) {
    int edge = base_crossing_near(sampler, wanted);
    Subdivision *subdivision = &sampler->subdivision;
    const Mesh *mesh = &subdivision->mesh;
    const Limits *limits = sampler->limits;
    Vec3 from = corner_point(mesh, edge), to = corner_point(mesh, next_corner(edge));
    Vec3 at = vec_mix(from, to, crosses_base(limits, from, to) ? (limits->base - from.z) / (to.z - from.z) : 0.5);
    bool held = is_held_edge(sampler, edge);
    const EdgeTest *test = test_of(sampler, edge);
    Value value = held               ? flat_value(limits, at)
                  : test->has_middle ? test->middle
                                     : value_at(sampler->extension, at, is_underside(mesh, edge), &sampler->hints);
    int twin = mesh->across[edge], added = mesh->triangle_count;
    subdivide_edge(subdivision, edge, at);
    PUSH(subdivision->arena, sampler->layer, value.layer);
    PUSH(subdivision->arena, sampler->thickness, value.thickness);
    PUSH(sampler->scratch, sampler->is_held, held);
    queue_triangle(sampler, edge / 3);
    if (twin >= 0) queue_triangle(sampler, twin / 3);
    for (; added < mesh->triangle_count; added++) queue_triangle(sampler, added);
}

// Walks to ever longer edges of the triangles on either side (Rivara). Splitting only where that walk ends keeps
// slivers from forming, and so makes sure that the splitting stops.
static int longest_edge_near(const Mesh *mesh, int edge) {
    for (;;) {
        int sides[2] = {edge, mesh->across[edge]}, longest = edge;
        double length = LONGER * edge_length(mesh, edge);
        for (int k = 0; k < 2 && sides[k] >= 0; k++)
            for (int other = next_corner(sides[k]); other != sides[k]; other = next_corner(other))
                if (edge_length(mesh, other) > length) length = edge_length(mesh, other), longest = other;
        if (longest == edge) return edge;
        edge = longest;
    }
}

static bool must_split(const FieldSampler *sampler, int edge, EdgeTest *test, Hints *hints) {
    const Mesh *mesh = &sampler->subdivision.mesh;
    int a = test->ends[0], b = test->ends[1];
    Vec3 from = mesh->vertices[a], to = mesh->vertices[b], middle = vec_mix(from, to, 0.5);
    double length = vec_distance(from, to);
    bool bent = is_bent(sampler, a) || is_bent(sampler, b);
    if (!bent && !may_bend_near(sampler->extension, middle, length / 2, hints)) return false;
    if (crosses_base(sampler->limits, from, to)) return true;
    Value value = test->middle = value_at(sampler->extension, middle, is_underside(mesh, edge), hints);
    test->has_middle = true;
    const double *layer = sampler->layer.at, *thickness = sampler->thickness.at;
    return length > LONGEST_EDGE * sampler->limits->bead_width ||
           fabs((layer[a] + layer[b]) / 2 - value.layer) > LAYER_TOLERANCE ||
           fabs((thickness[a] + thickness[b]) / 2 - value.thickness) > THICKNESS_TOLERANCE * value.thickness;
}

static void test_edges(const Task *worker, Arena *scratch, int step, void *data) {
    (void)worker, (void)scratch;
    const FieldSampler *sampler = data;
    Hints hints = {0};
    for (int i = step * EDGES_PER_STEP; i < min_int((step + 1) * EDGES_PER_STEP, sampler->waiting.count); i++) {
        int edge = sampler->waiting.at[i];
        EdgeTest *test = &sampler->tests.at[edge];
        if (test->verdict == EDGE_WAITS)
            test->verdict = must_split(sampler, edge, test, &hints) ? EDGE_SPLITS : EDGE_STAYS;
    }
}

// Drops the entries that splits have left stale or repeated.
static void tidy_waiting(FieldSampler *sampler) {
    int kept = 0;
    for (int i = 0; i < sampler->waiting.count; i++) {
        int edge = sampler->waiting.at[i];
        EdgeTest *test = &sampler->tests.at[edge];
        if (test->round != sampler->round || !is_test_of(test, &sampler->subdivision.mesh, edge)) continue;
        test->round = 0;
        sampler->waiting.at[kept++] = edge;
    }
    sampler->waiting.count = kept;
}

static void split_failed_edges(FieldSampler *sampler) {
    const Mesh *mesh = &sampler->subdivision.mesh;
    Arena *arena = arena_child(sampler->scratch);
    LIST(Keyed) failed = {0};
    for (int i = 0; i < sampler->waiting.count; i++) {
        int edge = sampler->waiting.at[i];
        if (sampler->tests.at[edge].verdict == EDGE_SPLITS)
            PUSH(arena, failed, (Keyed){-edge_length(mesh, edge), edge});
    }
    keyed_sort(failed.at, failed.count);
    sampler->waiting.count = 0;
    sampler->round++;
    for (int i = 0; i < failed.count; i++) {
        int edge = failed.at[i].item;
        if (edge_length(mesh, edge) != -failed.at[i].key) continue;
        bool at_base = crosses_base(sampler->limits, corner_point(mesh, edge), corner_point(mesh, next_corner(edge)));
        split(sampler, at_base ? edge : longest_edge_near(mesh, edge));
        queue_triangle(sampler, edge / 3);
    }
    arena_free(arena);
}

static void glance_at_triangles(int first, int end, void *data) {
    const FieldSampler *sampler = data;
    for (int edge = 3 * first; edge < 3 * end; edge++) sampler->is_doubtful[edge / 3] |= needs_test(sampler, edge);
}

static void refine(const Task *task, FieldSampler *sampler) {
    const Mesh *mesh = &sampler->subdivision.mesh;
    sampler->is_doubtful = NEW(sampler->scratch, bool, mesh->triangle_count);
    task_parallel_ranges(task, mesh->triangle_count, glance_at_triangles, sampler);
    for (int t = 0; t < mesh->triangle_count; t++)
        for (int k = 0; k < 3 && sampler->is_doubtful[t]; k++) queue_edge(sampler, 3 * t + k);
    int max_vertices = mesh->vertex_count + MAX_NEW_VERTICES;
    while (sampler->waiting.count && mesh->vertex_count < max_vertices) {
        tidy_waiting(sampler);
        task_parallel(task, (sampler->waiting.count + EDGES_PER_STEP - 1) / EDGES_PER_STEP, test_edges, sampler);
        split_failed_edges(sampler);
        task_poll(task);
    }
}

LayerField sample_field(const Task *task, const Mesh *mesh, const bool *is_held, const Extension *extension) {
    FieldSampler sampler = {.extension = extension,
                            .limits = &extension->limits,
                            .is_held = {(bool *)is_held, mesh->vertex_count, 0},
                            .subdivision = subdivision_new(task->arena, mesh),
                            .scratch = arena_child(task->arena),
                            .round = 1};
    sampler.on_underside = find_undersides(sampler.scratch, mesh);
    RESERVE(task->arena, sampler.layer, mesh->vertex_count);
    RESERVE(task->arena, sampler.thickness, mesh->vertex_count);
    sampler.layer.count = sampler.thickness.count = mesh->vertex_count;
    task_parallel(task, (mesh->vertex_count + VERTICES_PER_STEP - 1) / VERTICES_PER_STEP, value_vertices, &sampler);
    refine(task, &sampler);
    arena_free(sampler.scratch);
    return (LayerField){.mesh = sampler.subdivision.mesh, .layer = sampler.layer.at, .thickness = sampler.thickness.at};
}
