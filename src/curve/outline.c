// Samples the rims that flat layers cut across, and collects what must stay level.
#include "curve/outline.h"

#include "base/heap.h"
#include "base/sets.h"
#include "geometry/subdivide.h"

enum { MAX_SAMPLES = 2000, SPACED_SAMPLES = 600, MAX_COARSENINGS = 4, CURVE_BITS = 12 };

static const double SAMPLE_SPACING = 2;     // bead widths, at most
static const double SAMPLE_TOLERANCE = 0.1; // thinnest layers from the true rim
static const double LEVEL_MM = 1e-4;
static const double ONE_SIDED_SHARE = 0.9; // of a rim's length

static Vec3 rim_point(const Mesh *mesh, const Rim *rim, int i) {
    return mesh->vertices[rim->points[i % rim->count].vertex];
}

// A rim is uneven if a flat layer ends on it.
static bool is_uneven(const Mesh *mesh, const Rim *rim, const Limits *limits) {
    double lo = INFINITY, hi = -INFINITY;
    for (int i = 0; i < rim->count; i++) {
        lo = min(lo, rim_point(mesh, rim, i).z);
        hi = max(hi, rim_point(mesh, rim, i).z);
    }
    return hi > limits->base &&
           ceil(limits_layer_number(limits, lo) - 0.5) != ceil(limits_layer_number(limits, hi) - 0.5);
}

static double uneven_length(const Mesh *mesh, const Rims *rims, const Limits *limits) {
    double length = 0;
    for (int n = 0; n < rims->count; n++) {
        const Rim *rim = &rims->at[n];
        if (is_uneven(mesh, rim, limits))
            for (int i = 0; i < rim->count; i++) length += edge_length(mesh, rim->points[i].edge);
    }
    return length;
}

static bool is_above(const Mesh *mesh, int edge, double z) {
    return max(corner_point(mesh, edge).z, corner_point(mesh, next_corner(edge)).z) > z;
}

static Mesh split_long_rim_edges(Arena *arena, const Mesh *surface, double spacing, double base) {
    Subdivision subdivision = subdivision_new(arena, surface);
    const Mesh *mesh = &subdivision.mesh;
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++)
        while (mesh->across[edge] < 0 && is_above(mesh, edge, base) && edge_length(mesh, edge) > spacing)
            subdivide_edge(&subdivision, edge,
                           vec_mix(corner_point(mesh, edge), corner_point(mesh, next_corner(edge)), 0.5));
    return *mesh;
}

// Returns the point between two of a rim that must be a sample too, or -1 (Douglas and Peucker).
static int point_to_add(const Mesh *mesh, const Rim *rim, int from, int to, double spacing, double tolerance) {
    Vec3 start = rim_point(mesh, rim, from), end = rim_point(mesh, rim, to);
    if (to - from < 2) return -1;
    if (vec_distance(start, end) > spacing || to - from == rim->count) return (from + to) / 2;
    int furthest = -1;
    for (int i = from + 1; i < to; i++) {
        double distance = segment_distance(rim_point(mesh, rim, i), start, end);
        if (distance > tolerance) tolerance = distance, furthest = i;
    }
    return furthest;
}

static Loop describe_loop(const Mesh *mesh, const Rim *rim) {
    double length = 0, fall = 0, on_top = 0;
    for (int i = 0; i < rim->count; i++) {
        double piece = edge_length(mesh, rim->points[i].edge), here = rim_fall(mesh, rim->points[i].edge);
        length += piece;
        fall += piece * here;
        on_top += here > 0 ? piece : 0;
    }
    return (Loop){*rim, 0, 0, fall / length, max(on_top, length - on_top) >= ONE_SIDED_SHARE * length};
}

static void add_loop(Arena *arena, Outline *outline, const Rim *rim, double spacing, double tolerance) {
    const Mesh *mesh = &outline->mesh;
    Loop loop = describe_loop(mesh, rim);
    loop.first = outline->samples.count;
    IntList ends = {0}; // of the stretches still to do, nearest last
    PUSH(arena, ends, rim->count);
    for (int from = 0; ends.count;) {
        int to = ends.at[ends.count - 1], between = point_to_add(mesh, rim, from, to, spacing, tolerance);
        if (between >= 0) {
            PUSH(arena, ends, between);
            continue;
        }
        Vec3 at = rim_point(mesh, rim, from);
        double gain = rim_point(mesh, rim, to).z - at.z;
        Sense sense = fabs(gain) < LEVEL_MM ? STAYS : gain > 0 ? RISES : FALLS;
        int index = loop.first + loop.count++;
        PUSH(arena, outline->samples,
             (Sample){at, index + 1, index - 1, from, sense, rim_fall(mesh, rim->points[from].edge) > 0});
        from = ends.at[--ends.count];
    }
    outline->samples.at[loop.first].previous = loop.first + loop.count - 1;
    outline->samples.at[loop.first + loop.count - 1].next = loop.first;
    PUSH(arena, outline->loops, loop);
}

// Takes the longest rims first, so that in a wall full of holes it is small holes that go without samples.
static void sample_rims(Arena *arena, Outline *outline, const Rims *rims, const Limits *limits, double spacing) {
    Keyed *order = NEW(arena, Keyed, rims->count);
    for (int i = 0; i < rims->count; i++)
        order[i] = (Keyed){-uneven_length(&outline->mesh, &(Rims){&rims->at[i], 1, 0}, limits), i};
    keyed_sort(order, rims->count);
    for (int i = 0; i < rims->count && order[i].key < 0; i++) {
        int before = outline->samples.count;
        for (int coarsening = 0;; coarsening++) {
            if (coarsening == MAX_COARSENINGS) return;
            double tolerance = SAMPLE_TOLERANCE * (1 << coarsening) * limits->layer / limits->fast;
            add_loop(arena, outline, &rims->at[order[i].item], spacing, tolerance);
            if (outline->samples.count <= MAX_SAMPLES) break;
            outline->samples.count = before;
            outline->loops.count--;
        }
    }
}

static void hold_edge(Arena *arena, Outline *outline, int edge) {
    int a = outline->mesh.corners[edge], b = outline->mesh.corners[next_corner(edge)];
    Vec3 from = outline->mesh.vertices[a], to = outline->mesh.vertices[b];
    outline->is_held[a] = outline->is_held[b] = true;
    PUSH(arena, outline->held, (Anchor){from, to, from.z, to.z});
}

static bool is_level_face(const Mesh *mesh, int triangle, double base) {
    double z = corner_point(mesh, 3 * triangle).z;
    return z > base && fabs(corner_point(mesh, 3 * triangle + 1).z - z) < LEVEL_MM &&
           fabs(corner_point(mesh, 3 * triangle + 2).z - z) < LEVEL_MM;
}

// Holds each level face that is larger than a bead is wide. Smaller ones are chance, as on a scan.
static void hold_level_faces(Arena *arena, Outline *outline, const Limits *limits) {
    const Mesh *mesh = &outline->mesh;
    IntList level = {0};
    for (int t = 0; t < mesh->triangle_count; t++)
        if (is_level_face(mesh, t, limits->base)) PUSH(arena, level, t);
    if (!level.count) return;
    Arena *scratch = arena_child(arena);
    int *faces = sets_new(scratch, mesh->vertex_count);
    double *area = NEW(scratch, double, mesh->vertex_count);
    for (int i = 0; i < level.count; i++)
        for (int k = 1; k < 3; k++)
            sets_join(faces, mesh->corners[3 * level.at[i]], mesh->corners[3 * level.at[i] + k]);
    for (int i = 0; i < level.count; i++)
        area[sets_find(faces, mesh->corners[3 * level.at[i]])] += vec_length(triangle_normal(mesh, level.at[i])) / 2;
    for (int i = 0; i < level.count; i++) {
        if (area[sets_find(faces, mesh->corners[3 * level.at[i]])] < square(limits->bead_width)) continue;
        for (int edge = 3 * level.at[i]; edge < 3 * level.at[i] + 3; edge++)
            if (mesh->across[edge] < edge || !is_level_face(mesh, mesh->across[edge] / 3, limits->base))
                hold_edge(arena, outline, edge);
    }
    arena_free(scratch);
}

// Puts anchors in Morton's order, which keeps neighbours together.
static void sort_anchors(Arena *arena, Anchors *anchors, Box box) {
    Keyed *order = NEW(arena, Keyed, anchors->count);
    double per_mm = ((1 << CURVE_BITS) - 1) / vec_length(box_size(box));
    for (int i = 0; i < anchors->count; i++) {
        Vec3 cell = vec_scale(vec_sub(anchors->at[i].from, box.lo), per_mm);
        order[i].item = i;
        for (int bit = CURVE_BITS - 1; bit >= 0; bit--)
            order[i].key = 8 * order[i].key + 4 * ((int)cell.z >> bit & 1) + 2 * ((int)cell.y >> bit & 1) +
                           ((int)cell.x >> bit & 1);
    }
    keyed_sort(order, anchors->count);
    const Anchor *unsorted = COPY(arena, Anchor, anchors->at, anchors->count);
    for (int i = 0; i < anchors->count; i++) anchors->at[i] = unsorted[order[i].item];
}

static void hold_level_parts(Arena *arena, Outline *outline, const Rims *rims, const Limits *limits) {
    const Mesh *mesh = &outline->mesh;
    outline->is_held = NEW(arena, bool, mesh->vertex_count);
    for (int n = 0; n < rims->count; n++) {
        const Rim *rim = &rims->at[n];
        if (!is_uneven(mesh, rim, limits) && is_above(mesh, rim->points[0].edge, limits->base))
            for (int i = 0; i < rim->count; i++) hold_edge(arena, outline, rim->points[i].edge);
    }
    hold_level_faces(arena, outline, limits);
    if (outline->held.count) sort_anchors(arena, &outline->held, mesh_box(mesh));
}

Outline find_outline(const Task *task, const Mesh *surface, const Limits *limits) {
    Outline outline = {0};
    Rims rims = find_rims(task->arena, surface);
    double length = uneven_length(surface, &rims, limits);
    if (length <= 0) return outline;
    double spacing = max(SAMPLE_SPACING * limits->bead_width, length / SPACED_SAMPLES);
    outline.mesh = split_long_rim_edges(task->arena, surface, spacing, limits->base);
    if (limits->first != limits->layer) outline.mesh = subdivide_at_height(task->arena, &outline.mesh, limits->first);
    if (outline.mesh.vertex_count > surface->vertex_count) rims = find_rims(task->arena, &outline.mesh);
    outline.rim_count = rims.count;
    sample_rims(task->arena, &outline, &rims, limits, spacing);
    hold_level_parts(task->arena, &outline, &rims, limits);
    return outline;
}
