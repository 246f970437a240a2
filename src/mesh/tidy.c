// Puts a soup into a form that depends on its shape alone. The order, from the bottom up, also suits slicing.
#include "base/sort.h"
#include "mesh/repair.h"

enum { X_AXIS, Y_AXIS, Z_AXIS };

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

// Gives `tidy` its vertices, and returns the new number of each of the soup's.
static int *weld_vertices(const Task *task, Arena *scratch, const Mesh *soup, Mesh *tidy) {
    int count = soup->vertex_count, *number = NEW(scratch, int, count);
    Arena *sorting = arena_child(scratch);
    RadixItem *entries = NEW(sorting, RadixItem, count);
    for (int v = 0; v < count; v++) entries[v].item = v;
    sort_vertices(soup->vertices, entries, NEW(sorting, RadixItem, count), count, Z_AXIS);
    for (int i = 0; i < count; i++) {
        tidy->vertex_count += entries[i].key != REPEATED;
        number[entries[i].item] = tidy->vertex_count - 1;
    }
    arena_free(sorting);
    tidy->vertices = NEW(task->arena, Vec3, tidy->vertex_count);
    for (int v = 0; v < count; v++) tidy->vertices[number[v]] = vec_add(soup->vertices[v], (Vec3){0}); // no -0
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
    int *end;           // for each vertex, where its triangles end
    RadixItem *entries; // the key holds the other two corners
    int largest;        // the most at one vertex
} Fans;

static Fans gather_fans(Arena *arena, const Mesh *soup, const int *number, int vertex_count) {
    Fans fans = {NEW(arena, int, vertex_count + 1), NEW(arena, RadixItem, soup->triangle_count), 0};
    for (int t = 0; t < soup->triangle_count; t++) fans.end[rising_corners(number, soup->corners + 3 * t).low + 1]++;
    for (int v = 0; v < vertex_count; v++) {
        fans.largest = max_int(fans.largest, fans.end[v + 1]);
        fans.end[v + 1] += fans.end[v];
    }
    for (int t = 0; t < soup->triangle_count; t++) {
        Triple triple = rising_corners(number, soup->corners + 3 * t);
        fans.entries[fans.end[triple.low]++].key = (uint64_t)triple.middle << 32 | (uint64_t)triple.high;
    }
    return fans;
}

static void keep_triangles(Arena *scratch, const Fans *fans, Mesh *tidy, Repairs *repairs) {
    RadixItem *spare = NEW(scratch, RadixItem, fans->largest);
    for (int v = 0, first = 0; v < tidy->vertex_count; first = fans->end[v++]) {
        sort_keyed(fans->entries + first, spare, fans->end[v] - first);
        for (int i = first; i < fans->end[v]; i++) {
            uint64_t key = fans->entries[i].key;
            Triple triple = {v, (int)(key >> 32), (int)(key & UINT32_MAX)};
            if (triple.low == triple.middle || triple.middle == triple.high) {
                repairs->degenerate_triangles++;
            } else if (i > first && key == fans->entries[i - 1].key) {
                repairs->repeated_triangles++;
            } else {
                int *corners = tidy->corners + 3 * tidy->triangle_count++;
                corners[0] = triple.low, corners[1] = triple.middle, corners[2] = triple.high;
            }
        }
    }
}

static void drop_unused_vertices(Arena *scratch, Mesh *mesh) {
    int *number = NEW(scratch, int, mesh->vertex_count), kept = 0;
    for (int c = 0; c < 3 * mesh->triangle_count; c++) number[mesh->corners[c]] = 1;
    for (int v = 0; v < mesh->vertex_count; v++) {
        if (!number[v]) continue;
        mesh->vertices[kept] = mesh->vertices[v];
        number[v] = kept++;
    }
    if (kept == mesh->vertex_count) return;
    mesh->vertex_count = kept;
    for (int c = 0; c < 3 * mesh->triangle_count; c++) mesh->corners[c] = number[mesh->corners[c]];
}

Mesh mesh_tidy(const Task *task, const Mesh *soup, Repairs *repairs) {
    Arena *scratch = arena_child(task->arena);
    Mesh tidy = {0};
    int *number = weld_vertices(task, scratch, soup, &tidy);
    Fans fans = gather_fans(scratch, soup, number, tidy.vertex_count);
    tidy.corners = NEW(task->arena, int, 3 * soup->triangle_count);
    keep_triangles(scratch, &fans, &tidy, repairs);
    drop_unused_vertices(scratch, &tidy);
    arena_free(scratch);
    return tidy;
}
