// Edges are tested at their middles, longest first, which keeps the new triangles well shaped.
#include "curve/sample_field.h"

#include "base/heap.h"
#include "geometry/subdivide.h"

enum { VERTICES_PER_STEP = 2048, MAX_NEW_VERTICES = 2000000 };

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

typedef struct {
    const Extension *extension;
    const Limits *limits;
    LIST(bool) is_held;
    bool *on_underside; // for each of the first vertices
    Subdivision subdivision;
    LIST(double) layer;
    LIST(double) thickness;
    Arena *scratch;
    Heap waiting; // edges, by their negated length
    Hints hints;
} FieldSampler;

static Value flat_value(const Limits *limits, Vec3 p) { return (Value){p.z / limits->layer, limits->layer}; }

// The field has a crease at a rim, so the thickness is taken on the wall's side: over the half layer below p, or
// above it on an underside.
static Value value_at(const Extension *extension, Vec3 p, bool underside, Hints *hints) {
    const Limits *limits = &extension->limits;
    if (p.z <= limits->base + ON_BASE_LAYERS * limits->layer) return flat_value(limits, p);
    double step = (underside ? 0.5 : -0.5) * limits->layer, level = level_at(extension, p, hints);
    double pace = (level_at(extension, (Vec3){p.x, p.y, p.z + step}, hints) - level) / step;
    if (fabs(level - p.z) + fabs((pace - 1) * step) < FLAT_LAYERS * limits->layer) return flat_value(limits, p);
    return (Value){level / limits->layer, limits->layer / clamp(pace, limits->slow, limits->fast)};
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
    return sampler->layer.at[vertex] != sampler->subdivision.mesh.vertices[vertex].z / sampler->limits->layer ||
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

// Queues an edge unless a glance shows that it can stay. Of two twins, only the later is queued.
static void queue_edge(FieldSampler *sampler, int edge) {
    const Mesh *mesh = &sampler->subdivision.mesh;
    if (mesh->across[edge] > edge) return;
    int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)];
    Vec3 from = mesh->vertices[a], to = mesh->vertices[b], along = vec_sub(to, from);
    bool bent = is_bent(sampler, a) || is_bent(sampler, b);
    double shortest = (bent ? SHORTEST_EDGE : LONGEST_EDGE) * sampler->limits->bead_width;
    if (vec_dot(along, along) <= square(shortest) && !(bent && crosses_base(sampler->limits, from, to))) return;
    if (is_held_edge(sampler, edge)) return;
    heap_push(sampler->scratch, &sampler->waiting, -edge_length(mesh, edge), edge);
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
    Value value =
        held ? flat_value(limits, at) : value_at(sampler->extension, at, is_underside(mesh, edge), &sampler->hints);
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

static bool strays_from_field(FieldSampler *sampler, int edge, Vec3 middle) {
    const Mesh *mesh = &sampler->subdivision.mesh;
    int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)];
    Value value = value_at(sampler->extension, middle, is_underside(mesh, edge), &sampler->hints);
    const double *layer = sampler->layer.at, *thickness = sampler->thickness.at;
    return fabs((layer[a] + layer[b]) / 2 - value.layer) > LAYER_TOLERANCE ||
           fabs((thickness[a] + thickness[b]) / 2 - value.thickness) > THICKNESS_TOLERANCE * value.thickness;
}

static void test_edge(FieldSampler *sampler, int edge, double length) {
    const Mesh *mesh = &sampler->subdivision.mesh;
    int a = mesh->corners[edge], b = mesh->corners[next_corner(edge)];
    Vec3 from = mesh->vertices[a], to = mesh->vertices[b], middle = vec_mix(from, to, 0.5);
    bool bent = is_bent(sampler, a) || is_bent(sampler, b);
    if (!bent && !may_bend_near(sampler->extension, middle, length / 2, &sampler->hints)) return;
    if (crosses_base(sampler->limits, from, to)) {
        split(sampler, edge);
    } else if (length > LONGEST_EDGE * sampler->limits->bead_width || strays_from_field(sampler, edge, middle)) {
        split(sampler, longest_edge_near(mesh, edge));
        queue_triangle(sampler, edge / 3);
    }
}

static void refine(const Task *task, FieldSampler *sampler) {
    const Mesh *mesh = &sampler->subdivision.mesh;
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) queue_edge(sampler, edge);
    int max_vertices = mesh->vertex_count + MAX_NEW_VERTICES;
    for (long tests = 1; sampler->waiting.count && mesh->vertex_count < max_vertices; tests++) {
        Keyed next = heap_pop(&sampler->waiting);
        // A split renumbers edges and queues them again, which leaves stale and repeated entries.
        while (sampler->waiting.count && !keyed_before(next, sampler->waiting.at[0])) heap_pop(&sampler->waiting);
        if (edge_length(mesh, next.item) == -next.key) test_edge(sampler, next.item, -next.key);
        if (tests % VERTICES_PER_STEP == 0) task_poll(task);
    }
}

LayerField sample_field(const Task *task, const Mesh *mesh, const bool *is_held, const Extension *extension) {
    FieldSampler sampler = {.extension = extension,
                            .limits = &extension->limits,
                            .is_held = {(bool *)is_held, mesh->vertex_count, 0},
                            .subdivision = subdivision_new(task->arena, mesh),
                            .scratch = arena_child(task->arena)};
    sampler.on_underside = find_undersides(sampler.scratch, mesh);
    RESERVE(task->arena, sampler.layer, mesh->vertex_count);
    RESERVE(task->arena, sampler.thickness, mesh->vertex_count);
    sampler.layer.count = sampler.thickness.count = mesh->vertex_count;
    task_parallel(task, (mesh->vertex_count + VERTICES_PER_STEP - 1) / VERTICES_PER_STEP, value_vertices, &sampler);
    refine(task, &sampler);
    arena_free(sampler.scratch);
    return (LayerField){.mesh = sampler.subdivision.mesh, .layer = sampler.layer.at, .thickness = sampler.thickness.at};
}
