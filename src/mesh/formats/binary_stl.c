// Neighbouring facets nearly always lie together in the file. So each thread merges the vertices of one chunk, in a
// table that fits the cache, and repair welds the few that chunks share.
#include "mesh/formats/binary_stl.h"

#include "mesh/formats/formats.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { FACETS_SAMPLED = 64, FETCHED_AHEAD = 16, MAX_PROBES = 32 };
enum { CHUNK_FACETS = 8192, CHUNK_SLOT_BITS = 15, BATCH_CHUNKS = 8, BATCH_FACETS = BATCH_CHUNKS * CHUNK_FACETS };

static inline uint32_t get_uint32(const char *at) {
    const unsigned char *bytes = (const unsigned char *)at;
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static inline double get_float(const char *at) { return (FloatBits){get_uint32(at)}.number; }

static inline Vec3 get_point(const char *at) { return (Vec3){get_float(at), get_float(at + 4), get_float(at + 8)}; }

// A facet's normal comes first.
static inline const char *corner_bytes(const char *facets, size_t facet, int corner) {
    return facets + facet * STL_FACET_SIZE + STL_POINT_SIZE * (corner + 1);
}

static size_t facets_held(Bytes bytes) { return (bytes.size - STL_HEADER_SIZE) / STL_FACET_SIZE; }

static bool has_control_bytes(Bytes bytes, size_t first, size_t end) {
    for (size_t i = first; i < end; i++)
        if ((unsigned char)bytes.at[i] < '\t') return true;
    return false;
}

// Other data, read as numbers, soon gives one that no model would hold.
static bool is_likely_facet(Bytes bytes, size_t facet) {
    for (int corner = 0; corner < 3; corner++) {
        Vec3 p = get_point(corner_bytes(bytes.at + STL_HEADER_SIZE, facet, corner));
        if (!(fabs(p.x) + fabs(p.y) + fabs(p.z) <= MAX_COORDINATE)) return false;
    }
    return true;
}

// The title proves nothing: many binary files begin with "solid". But no narrow text has a count within the limits.
bool is_binary_stl(Bytes bytes) {
    if (bytes.size < STL_HEADER_SIZE) return false;
    Bytes header = {bytes.at, STL_HEADER_SIZE}, facets = {bytes.at + STL_HEADER_SIZE, bytes.size - STL_HEADER_SIZE};
    if (text_is_wide(header) && (facets.size < STL_FACET_SIZE || text_is_wide(facets))) return false;
    size_t claimed = get_uint32(bytes.at + STL_TITLE_SIZE), held = facets_held(bytes);
    if (claimed > 0 && claimed <= held) return true;
    if (!has_control_bytes(bytes, STL_TITLE_SIZE, STL_HEADER_SIZE + (held ? STL_FACET_SIZE : 0))) return false;
    for (size_t facet = 0; facet < held && facet < FACETS_SAMPLED; facet++)
        if (!is_likely_facet(bytes, facet)) return false;
    return true;
}

typedef struct {
    uint32_t x, y, z;
} PointBits;

typedef struct {
    PointBits points[3 * CHUNK_FACETS];
    int point_count;
} StlChunk;

typedef struct {
    Soup *soup;
    size_t total;       // facets in the file
    Merger merger;      // made only if the file turns out to scatter its facets
    StlChunk *chunks;   // of one batch
    const char *facets; // of that batch
    int count;
    int *corners; // where its corners go in the soup; at first they number their chunk's points
} BinaryStl;

static inline Vec3 point_of(PointBits p) {
    return (Vec3){(FloatBits){p.x}.number, (FloatBits){p.y}.number, (FloatBits){p.z}.number};
}

static inline int number_point(uint16_t *slots, StlChunk *chunk, PointBits p) {
    uint32_t slot = (p.x * 0x9E3779B1U ^ (p.y << 11 | p.y >> 21) * 0x85EBCA77U) + (p.z << 21 | p.z >> 11);
    slot = (slot ^ slot >> 15) * 0xC2B2AE3DU >> (32 - CHUNK_SLOT_BITS);
    for (int probe = 0; slots[slot] && probe < MAX_PROBES; probe++) {
        const PointBits *known = &chunk->points[slots[slot] - 1];
        if (((known->x ^ p.x) | (known->y ^ p.y) | (known->z ^ p.z)) == 0) return slots[slot] - 1;
        slot = (slot + 1) & ((1 << CHUNK_SLOT_BITS) - 1);
    }
    chunk->points[chunk->point_count] = p;
    slots[slot] = (uint16_t)++chunk->point_count;
    return chunk->point_count - 1;
}

static int chunk_facets(const BinaryStl *stl, int chunk) {
    return min_int(CHUNK_FACETS, stl->count - chunk * CHUNK_FACETS);
}

static void read_chunk(const Task *worker, Arena *scratch, int index, void *data) {
    (void)worker;
    const BinaryStl *stl = data;
    StlChunk *chunk = &stl->chunks[index];
    uint16_t *slots = NEW(scratch, uint16_t, 1 << CHUNK_SLOT_BITS);
    chunk->point_count = 0;
    for (int facet = index * CHUNK_FACETS, end = facet + chunk_facets(stl, index); facet < end; facet++)
        for (int corner = 0; corner < 3; corner++) {
            const char *at = corner_bytes(stl->facets, (size_t)facet, corner);
            PointBits p = {get_uint32(at), get_uint32(at + 4), get_uint32(at + 8)};
            stl->corners[3 * facet + corner] = number_point(slots, chunk, p);
        }
}

// Repeats the error, with the first triangle that has the chunk's point.
static oc_status fail_at_point(const Task *task, oc_status status, const Soup *soup, const int *corners, int point) {
    while (*corners != point) corners++;
    return FAIL(task, status, "triangle %ld: %s", (long)(corners - soup->corners.at) / 3 + 1, task->journal->error);
}

// A surface has half as many vertices as facets. A chunk with far more is scattered, and shares them with others.
static oc_status add_chunk(const Task *task, BinaryStl *stl, int index, int *numbers) {
    const StlChunk *chunk = &stl->chunks[index];
    Soup *soup = stl->soup;
    int facets = chunk_facets(stl, index), *corners = stl->corners + 3 * CHUNK_FACETS * index;
    if (chunk->point_count > facets && stl->total > CHUNK_FACETS && !stl->merger.slots)
        stl->merger = merger_new(task, soup, (stl->total - (size_t)soup->triangle_count) / 2);
    for (int i = 0; i < chunk->point_count; i++) {
        numbers[i] = soup->vertices.count;
        if (stl->merger.slots && i + FETCHED_AHEAD < chunk->point_count)
            merger_prefetch(&stl->merger, point_of(chunk->points[i + FETCHED_AHEAD]));
        Vec3 p = point_of(chunk->points[i]);
        oc_status status =
            stl->merger.slots ? merge_vertex(task, &stl->merger, soup, p, &numbers[i]) : soup_add_vertex(task, soup, p);
        if (status != OC_OK) return fail_at_point(task, status, soup, corners, i);
    }
    for (int c = 0; c < 3 * facets; c++) corners[c] = numbers[corners[c]];
    soup->corners.count += 3 * facets;
    soup->triangle_count += facets;
    return OC_OK;
}

static oc_status add_batch(const Task *task, BinaryStl *stl, const char *facets, int count) {
    stl->facets = facets;
    stl->count = count;
    stl->corners = stl->soup->corners.at + stl->soup->corners.count;
    int chunks = (count - 1) / CHUNK_FACETS + 1;
    Task scratch = task_scratch(task);
    task_parallel(&scratch, chunks, read_chunk, stl);
    int *numbers = NEW(scratch.arena, int, 3 * CHUNK_FACETS);
    for (int i = 0; i < chunks; i++) TRY(add_chunk(task, stl, i, numbers));
    arena_free(scratch.arena);
    return OC_OK;
}

// The file is known to hold this many facets.
static BinaryStl begin_stl(const Task *task, Soup *soup, size_t total) {
    soup->format = "stl";
    RESERVE(soup->arena, soup->corners, 3 * (long)total);
    RESERVE(soup->arena, soup->vertices, 2 * (long)total / 3);
    int chunks = min_int(BATCH_CHUNKS, (int)total / CHUNK_FACETS + 1);
    return (BinaryStl){soup, total, .chunks = NEW(task->arena, StlChunk, chunks)};
}

oc_status read_binary_stl(const Task *task, Bytes bytes, Soup *soup) {
    size_t count = get_uint32(bytes.at + STL_TITLE_SIZE);
    if (count > facets_held(bytes))
        return FAIL(task, OC_ERROR_FORMAT,
                    "the file is cut off: it claims %zu triangles, but holds %zu; export or download it again", count,
                    facets_held(bytes));
    if (count == 0) count = facets_held(bytes); // a writer that streams cannot go back to fill the count in
    TRY(check_model_counts(task, 0, count));
    BinaryStl stl = begin_stl(task, soup, count);
    for (size_t first = 0; first < count; first += BATCH_FACETS)
        TRY(add_batch(task, &stl, bytes.at + STL_HEADER_SIZE + first * STL_FACET_SIZE,
                      min_int(BATCH_FACETS, (int)(count - first))));
    return OC_OK;
}

typedef struct {
    FILE *file;
    size_t size;
    Soup *soup;
    bool *is_read;
} StlStream;

static oc_status read_stream(const Task *task, void *data) {
    const StlStream *stream = data;
    char *buffer = NEW(task->arena, char, BATCH_FACETS *STL_FACET_SIZE);
    Bytes head = {buffer, fread(buffer, 1, STL_HEADER_SIZE + FACETS_SAMPLED * STL_FACET_SIZE, stream->file)};
    size_t count = get_uint32(buffer + STL_TITLE_SIZE);
    if (count > MAX_TRIANGLES || stream->size != STL_HEADER_SIZE + count * STL_FACET_SIZE || is_3mf(head) ||
        is_ply(head) || text_is_wide((Bytes){buffer, STL_HEADER_SIZE}) ||
        fseek(stream->file, STL_HEADER_SIZE, SEEK_SET))
        return OC_OK;
    *stream->is_read = true;
    BinaryStl stl = begin_stl(task, stream->soup, count);
    for (size_t first = 0; first < count; first += BATCH_FACETS) {
        int batch = min_int(BATCH_FACETS, (int)(count - first));
        if (fread(buffer, STL_FACET_SIZE, (size_t)batch, stream->file) != (size_t)batch)
            return FAIL(task, OC_ERROR_FILE,
                        "the file could not be read to its end; wait until it is saved, and try again");
        TRY(add_batch(task, &stl, buffer, batch));
    }
    return OC_OK;
}

oc_status stream_binary_stl(const Task *task, const char *path, Soup *soup, bool *is_read) {
    struct stat facts;
    *is_read = false;
    if (!path || stat(path, &facts) != 0 || !S_ISREG(facts.st_mode) || facts.st_size < BATCH_FACETS * STL_FACET_SIZE)
        return OC_OK;
    FILE *file = fopen(path, "rbe");
    if (!file) return OC_OK;
    oc_status status = task_run(task, read_stream, &(StlStream){file, (size_t)facts.st_size, soup, is_read});
    fclose(file);
    return status;
}
