// Open addressing, with a limit on the probes.
#include "mesh/formats/merger.h"

#include "mesh/formats/formats.h"

enum { FIRST_SLOT_BITS = 10, MAX_PROBES = 32 };

static inline size_t first_slot(const Merger *merger, Vec3 p) {
    const uint64_t golden = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t x = (DoubleBits){.number = p.x}.bits, y = (DoubleBits){.number = p.y}.bits,
             z = (DoubleBits){.number = p.z}.bits;
    uint64_t hash = (((x ^ x >> 32) * golden + (y ^ y >> 32)) * golden + (z ^ z >> 32)) * golden;
    return (size_t)(hash >> (64 - merger->bits));
}

static inline int *find_slot(const Merger *merger, const Soup *soup, Vec3 p) {
    size_t slot = first_slot(merger, p), mask = ((size_t)1 << merger->bits) - 1;
    for (int probe = 0; probe < MAX_PROBES; probe++, slot = (slot + 1) & mask) {
        int held = merger->slots[slot];
        const Vec3 *q = held ? &soup->vertices.at[held - 1] : &p;
        if (!held || (q->x == p.x && q->y == p.y && q->z == p.z)) return &merger->slots[slot];
    }
    return NULL;
}

static void resize_merger(Merger *merger, const Soup *soup, int bits) {
    arena_clear(merger->arena);
    merger->slots = NEW(merger->arena, int, (size_t)1 << bits);
    merger->bits = bits;
    for (int v = 0; v < soup->vertices.count; v++) {
        int *slot = find_slot(merger, soup, soup->vertices.at[v]);
        if (slot) *slot = v + 1;
    }
}

Merger merger_new(const Task *task, const Soup *soup, size_t expected_vertices) {
    Merger merger = {.arena = arena_child(task->arena)};
    int bits = FIRST_SLOT_BITS;
    while ((size_t)1 << bits < 5 * (expected_vertices + (size_t)soup->vertices.count) / 2) bits++;
    resize_merger(&merger, soup, bits);
    return merger;
}

oc_status merge_vertex(const Task *task, Merger *merger, Soup *soup, Vec3 p, int *vertex) {
    int *slot = find_slot(merger, soup, p);
    *vertex = slot && *slot ? *slot - 1 : soup->vertices.count;
    if (*vertex < soup->vertices.count) return OC_OK;
    TRY(soup_add_vertex(task, soup, p));
    if (slot) *slot = soup->vertices.count;
    if (2 * soup->vertices.count > 1 << merger->bits) resize_merger(merger, soup, merger->bits + 1);
    return OC_OK;
}

void merger_prefetch(const Merger *merger, Vec3 p) { __builtin_prefetch(&merger->slots[first_slot(merger, p)]); }
