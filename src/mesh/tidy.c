// Puts a soup into a form that depends on its shape alone. The order, from the bottom up, also suits slicing.
#include "base/ranges.h"
#include "base/sort.h"
#include "mesh/repair.h"

#include <stdlib.h>
#include <string.h>

enum { X_AXIS, Y_AXIS, Z_AXIS };
enum { SLABS = 256, FEW_VERTICES = 20000, SMALL_FAN = 16 };

// The key of no finite number.
static const uint64_t REPEATED = 0;

// Sorts by `axis`, then by those before it. A vertex that equals the one before it is left with the key REPEATED.
static void sort_vertices(const Vec3 *vertices, RadixItem *entries, RadixItem *spare, int count, int axis) {
    for (int i = 0; i < count; i++) {
        const Vec3 *p = &vertices[entries[i].item];
        entries[i].key = number_key(axis == Z_AXIS ? p->z : axis == Y_AXIS ? p->y : p->x);
    }
    sort_keyed(entries, spare, count);
    for (int first = 0, end; first < count; first = end) {
        end = keyed_run_end(entries, first, count);
        if (axis != X_AXIS && end - first > 1) sort_vertices(vertices, entries + first, spare, end - first, axis - 1);
        for (int i = first + 1; axis == X_AXIS && i < end; i++) entries[i].key = REPEATED;
    }
}

// The vertices in slabs of equal height, which threads can sort apart.
typedef struct {
    const Vec3 *vertices;
    int end[SLABS + 1];
    int *order; // a vertex that equals the one before it is stored as its complement
} VertexSlabs;

static inline int slab_of(double z, double lowest, double per_mm) { return (int)min((z - lowest) * per_mm, SLABS - 1); }

static void fill_slabs(const Mesh *soup, VertexSlabs *slabs) {
    double lowest = INFINITY, highest = -INFINITY;
    for (int v = 0; v < soup->vertex_count; v++)
        lowest = min(lowest, soup->vertices[v].z), highest = max(highest, soup->vertices[v].z);
    double per_mm = soup->vertex_count > FEW_VERTICES ? SLABS / (highest - lowest) : 0;
    if (!isfinite(per_mm)) per_mm = 0;
    for (int v = 0; v < soup->vertex_count; v++) slabs->end[slab_of(soup->vertices[v].z, lowest, per_mm) + 1]++;
    for (int slab = 0; slab < SLABS; slab++) slabs->end[slab + 1] += slabs->end[slab];
    for (int v = 0; v < soup->vertex_count; v++)
        slabs->order[slabs->end[slab_of(soup->vertices[v].z, lowest, per_mm)]++] = v;
}

static void sort_slab(const Task *worker, Arena *scratch, int slab, void *data) {
    (void)worker;
    const VertexSlabs *slabs = data;
    int first = slab ? slabs->end[slab - 1] : 0, count = slabs->end[slab] - first, *order = slabs->order + first;
    if (count < 2) return;
    RadixItem *entries = NEW(scratch, RadixItem, 2 * (size_t)count);
    for (int i = 0; i < count; i++) entries[i].item = order[i];
    sort_vertices(slabs->vertices, entries, entries + count, count, Z_AXIS);
    for (int i = 0; i < count; i++) order[i] = entries[i].key == REPEATED ? ~entries[i].item : entries[i].item;
}

// Gives `tidy` its vertices, and returns the new number of each of the soup's.
static int *weld_vertices(const Task *task, Arena *scratch, const Mesh *soup, Mesh *tidy) {
    int count = soup->vertex_count, *number = NEW(scratch, int, count);
    Task sorting = task_scratch(task);
    VertexSlabs slabs = {soup->vertices, .order = NEW(sorting.arena, int, count)};
    fill_slabs(soup, &slabs);
    task_parallel(&sorting, slabs.end[0] < count ? SLABS : 1, sort_slab, &slabs);
    int distinct = 0;
    for (int i = 0; i < count; i++) distinct += slabs.order[i] >= 0;
    tidy->vertices = NEW(task->arena, Vec3, distinct);
    for (int i = 0; i < count; i++) {
        int v = slabs.order[i];
        if (v >= 0) tidy->vertices[tidy->vertex_count++] = vec_add(soup->vertices[v], (Vec3){0}); // no -0
        number[v < 0 ? ~v : v] = tidy->vertex_count - 1;
    }
    arena_free(sorting.arena);
    return number;
}

typedef struct {
    int low, middle, high;
} Triple;

static inline Triple rising_corners(const int *number, const int *corners) {
    int a = number[corners[0]], b = number[corners[1]], c = number[corners[2]];
    int low = min_int(a, min_int(b, c)), high = max_int(a, max_int(b, c));
    return (Triple){low, a ^ b ^ c ^ low ^ high, high};
}

// The triangles at each vertex that is their lowest.
typedef struct {
    int *end; // for each vertex, where its triangles end
    Triple *triples;
} Fans;

static Fans gather_fans(Arena *scratch, const Mesh *soup, const int *number, const Mesh *tidy) {
    Fans fans = {NEW(scratch, int, tidy->vertex_count + 1), (Triple *)tidy->corners};
    for (int t = 0; t < soup->triangle_count; t++) fans.end[rising_corners(number, soup->corners + 3 * t).low + 1]++;
    for (int v = 0; v < tidy->vertex_count; v++) fans.end[v + 1] += fans.end[v];
    for (int t = 0; t < soup->triangle_count; t++) {
        Triple triple = rising_corners(number, soup->corners + 3 * t);
        fans.triples[fans.end[triple.low]++] = triple;
    }
    return fans;
}

static inline uint64_t triple_key(Triple triple) { return (uint64_t)triple.middle << 32 | (uint64_t)triple.high; }

static int compare_triples(const void *first, const void *second) {
    uint64_t a = triple_key(*(const Triple *)first), b = triple_key(*(const Triple *)second);
    return (a > b) - (a < b);
}

static void sort_fans(int first_vertex, int end_vertex, void *data) {
    const Fans *fans = data;
    for (int v = first_vertex; v < end_vertex; v++) {
        int first = v ? fans->end[v - 1] : 0, count = fans->end[v] - first;
        Triple *fan = fans->triples + first;
        if (count > SMALL_FAN) qsort(fan, (size_t)count, sizeof *fan, compare_triples);
        for (int i = 1; i < count; i++)
            for (int k = i; k > 0 && triple_key(fan[k - 1]) > triple_key(fan[k]); k--) {
                Triple held = fan[k];
                fan[k] = fan[k - 1], fan[k - 1] = held;
            }
    }
}

// Returns whether a triangle has each vertex.
static bool *keep_triangles(Arena *scratch, int count, Mesh *tidy, Repairs *repairs) {
    Triple *triples = (Triple *)tidy->corners, last = {-1, -1, -1};
    bool *is_used = NEW(scratch, bool, tidy->vertex_count);
    int kept = 0;
    for (int t = 0; t < count; t++) {
        Triple triple = triples[t];
        if (triple.low == triple.middle || triple.middle == triple.high) {
            repairs->degenerate_triangles++;
        } else if (((triple.low ^ last.low) | (triple.middle ^ last.middle) | (triple.high ^ last.high)) == 0) {
            repairs->repeated_triangles++;
        } else {
            triples[kept++] = last = triple;
            is_used[triple.low] = is_used[triple.middle] = is_used[triple.high] = true;
        }
    }
    tidy->triangle_count = kept;
    return is_used;
}

static void drop_unused_vertices(Arena *scratch, const bool *is_used, Mesh *mesh) {
    if (!memchr(is_used, false, (size_t)mesh->vertex_count)) return;
    int *number = NEW(scratch, int, mesh->vertex_count), kept = 0;
    for (int v = 0; v < mesh->vertex_count; v++) {
        if (!is_used[v]) continue;
        mesh->vertices[kept] = mesh->vertices[v];
        number[v] = kept++;
    }
    mesh->vertex_count = kept;
    for (int c = 0; c < 3 * mesh->triangle_count; c++) mesh->corners[c] = number[mesh->corners[c]];
}

// Returns for each vertex whether a triangle that comes twice has it, or NULL if none does.
static const bool *find_repeats(Arena *scratch, int count, const Mesh *sorted) {
    const Triple *triples = (const Triple *)sorted->corners;
    bool *is_repeated = NULL;
    for (int t = 1; t < count; t++) {
        if (triple_key(triples[t]) != triple_key(triples[t - 1]) || triples[t].low != triples[t - 1].low) continue;
        if (!is_repeated) is_repeated = NEW(scratch, bool, sorted->vertex_count);
        is_repeated[triples[t].low] = is_repeated[triples[t].middle] = is_repeated[triples[t].high] = true;
    }
    return is_repeated;
}

static void sort_triangles(const Task *task, Arena *scratch, const Mesh *soup, const int *number, const Mesh *tidy) {
    Fans fans = gather_fans(scratch, soup, number, tidy);
    task_parallel_ranges(task, tidy->vertex_count, sort_fans, &fans);
}

Mesh mesh_tidy(const Task *task, const Mesh *soup, Repairs *repairs) {
    Arena *scratch = arena_child(task->arena);
    Mesh tidy = {0};
    int *number = weld_vertices(task, scratch, soup, &tidy);
    tidy.corners = NEW(task->arena, int, 3 * soup->triangle_count);
    sort_triangles(task, scratch, soup, number, &tidy);
    const bool *is_repeated = find_repeats(scratch, soup->triangle_count, &tidy);
    Mesh kept = is_repeated ? without_contact_faces(scratch, soup, number, is_repeated) : *soup;
    if (kept.triangle_count < soup->triangle_count) sort_triangles(task, scratch, &kept, number, &tidy);
    repairs->repeated_triangles += soup->triangle_count - kept.triangle_count;
    drop_unused_vertices(scratch, keep_triangles(scratch, kept.triangle_count, &tidy, repairs), &tidy);
    arena_free(scratch);
    return tidy;
}
