// STL, binary and text. It gives each vertex about six times, so the readers merge equal ones as they go.
#include "mesh/formats/formats.h"
#include "mesh/formats/scan.h"
#include "mesh/model.h"

#include <string.h>

enum { TITLE_SIZE = 80, HEADER_SIZE = 84, FACET_SIZE = 50, POINT_SIZE = 12, FACETS_SAMPLED = 64 };
enum { FIRST_SLOT_BITS = 10, MAX_PROBES = 32, FACETS_FETCHED_AHEAD = 8 };

// A hash table of the soup's vertices. It may miss one, which repair then welds; so collisions cannot slow it down.
typedef struct {
    Arena *arena;
    int *slots; // a vertex plus one, or 0
    int bits;
} Merger;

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

static Merger merger_new(const Task *task, const Soup *soup, size_t expected_vertices) {
    Merger merger = {.arena = arena_child(task->arena)};
    int bits = FIRST_SLOT_BITS;
    while ((size_t)1 << bits < 5 * expected_vertices / 2) bits++;
    resize_merger(&merger, soup, bits);
    return merger;
}

static inline oc_status add_merged_corner(const Task *task, Merger *merger, Soup *soup, Vec3 p) {
    int *slot = find_slot(merger, soup, p);
    if (slot && *slot) return soup_add_corner(task, soup, *slot - 1, soup->vertices.count);
    TRY(soup_add_vertex(task, soup, p));
    if (slot) *slot = soup->vertices.count;
    if (2 * soup->vertices.count > 1 << merger->bits) resize_merger(merger, soup, merger->bits + 1);
    return soup_add_corner(task, soup, soup->vertices.count - 1, soup->vertices.count);
}

// ---- Binary

static inline uint32_t get_uint32(const char *at) {
    const unsigned char *bytes = (const unsigned char *)at;
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static inline double get_float(const char *at) { return (FloatBits){get_uint32(at)}.number; }

static inline Vec3 facet_corner(Bytes bytes, size_t facet, int corner) {
    const char *at = bytes.at + HEADER_SIZE + facet * FACET_SIZE + POINT_SIZE * (corner + 1); // after the normal
    return (Vec3){get_float(at), get_float(at + 4), get_float(at + 8)};
}

static size_t facets_held(Bytes bytes) { return (bytes.size - HEADER_SIZE) / FACET_SIZE; }

static bool has_control_bytes(Bytes bytes, size_t first, size_t end) {
    for (size_t i = first; i < end; i++)
        if ((unsigned char)bytes.at[i] < '\t') return true;
    return false;
}

// Other data, read as numbers, soon gives one that no model would hold.
static bool is_likely_facet(Bytes bytes, size_t facet) {
    for (int corner = 0; corner < 3; corner++) {
        Vec3 p = facet_corner(bytes, facet, corner);
        if (!(fabs(p.x) + fabs(p.y) + fabs(p.z) <= MAX_COORDINATE)) return false;
    }
    return true;
}

// The title proves nothing: many binary files begin with "solid". But no narrow text has a count within the limits.
bool is_binary_stl(Bytes bytes) {
    if (bytes.size < HEADER_SIZE) return false;
    Bytes header = {bytes.at, HEADER_SIZE}, facets = {bytes.at + HEADER_SIZE, bytes.size - HEADER_SIZE};
    if (text_is_wide(header) && (facets.size < FACET_SIZE || text_is_wide(facets))) return false;
    size_t claimed = get_uint32(bytes.at + TITLE_SIZE), held = facets_held(bytes);
    if (claimed > 0 && claimed <= held) return true;
    if (!has_control_bytes(bytes, TITLE_SIZE, HEADER_SIZE + (held ? FACET_SIZE : 0))) return false;
    for (size_t facet = 0; facet < held && facet < FACETS_SAMPLED; facet++)
        if (!is_likely_facet(bytes, facet)) return false;
    return true;
}

oc_status read_binary_stl(const Task *task, Bytes bytes, Soup *soup) {
    soup->format = "stl";
    size_t count = get_uint32(bytes.at + TITLE_SIZE);
    if (count > facets_held(bytes))
        return FAIL(task, OC_ERROR_FORMAT,
                    "the file is cut off: it claims %zu triangles, but holds %zu; export or download it again", count,
                    facets_held(bytes));
    if (count == 0) count = facets_held(bytes); // a writer that streams cannot go back to fill the count in
    TRY(check_model_counts(task, 0, count));
    Merger merger = merger_new(task, soup, count / 2);
    for (size_t facet = 0; facet < count; facet++) {
        size_t ahead = facet + FACETS_FETCHED_AHEAD; // the table is far larger than the cache
        for (int corner = 0; corner < 3 && ahead < count; corner++)
            __builtin_prefetch(&merger.slots[first_slot(&merger, facet_corner(bytes, ahead, corner))]);
        for (int corner = 0; corner < 3; corner++)
            TRY_AT(task, "triangle", facet + 1,
                   add_merged_corner(task, &merger, soup, facet_corner(bytes, facet, corner)));
        TRY(soup_end_face(task, soup));
    }
    return OC_OK;
}

static char *put_uint32(char *at, uint32_t value) {
    for (int i = 0; i < 4; i++) *at++ = (char)(value >> 8 * i);
    return at;
}

static char *put_point(char *at, Vec3 p) {
    at = put_uint32(at, (FloatBits){.number = (float)p.x}.bits);
    at = put_uint32(at, (FloatBits){.number = (float)p.y}.bits);
    return put_uint32(at, (FloatBits){.number = (float)p.z}.bits);
}

void write_stl(Writer *writer, const Mesh *mesh) {
    char header[HEADER_SIZE] = "Binary STL from onecoil";
    put_uint32(header + TITLE_SIZE, (uint32_t)mesh->triangle_count);
    write_bytes(writer, header, sizeof header);
    for (int t = 0; t < mesh->triangle_count; t++) {
        char facet[FACET_SIZE] = {0}, *at = put_point(facet, vec_unit(triangle_normal(mesh, t)));
        for (int corner = 3 * t; corner < 3 * t + 3; corner++) at = put_point(at, corner_point(mesh, corner));
        write_bytes(writer, facet, sizeof facet);
    }
}

// ---- Text

bool is_text_stl(Bytes bytes) {
    Scanner scanner = scanner_new(bytes);
    Bytes first = scan_word(&scanner);
    scan_line(&scanner);
    return word_is(first, "solid") || word_is(first, "facet") || word_is(scan_word(&scanner), "facet");
}

typedef struct {
    Scanner scanner;
    Merger merger;
    Soup *soup;
    bool is_in_solid, is_after_facet; // the second: the last word was "endfacet"
} TextStl;

// A name may hold any word. It ends with its line, or at "facet normal" when the whole file is on one line.
static void pass_name(Scanner *scanner) {
    while (scan_has_word(scanner)) {
        Scanner ahead = *scanner;
        if (word_is(scan_word(&ahead), "facet") && word_is(scan_word(&ahead), "normal")) return;
        scan_word(scanner);
    }
}

static oc_status end_facet(const Task *task, Soup *soup) {
    if (soup->face.count == 0 || soup->face.count >= 3) return soup_end_face(task, soup);
    return FAIL(task, OC_ERROR_FORMAT, "a facet has fewer than three vertices; export the model again");
}

// Normals and the words around loops tell nothing new, and are passed over.
static oc_status read_stl_word(const Task *task, TextStl *stl) {
    Bytes word = scan_word(&stl->scanner);
    if (word.size) stl->is_after_facet = word_is(word, "endfacet");
    if (word_is(word, "vertex")) {
        Vec3 p;
        TRY(scan_point(task, &stl->scanner, &p));
        stl->is_in_solid = true;
        return add_merged_corner(task, &stl->merger, stl->soup, p);
    }
    if (word_is(word, "endloop") || word_is(word, "endfacet") || word_is(word, "facet"))
        return end_facet(task, stl->soup);
    if (word_is(word, "end")) stl->is_in_solid = !word_is(scan_word(&stl->scanner), "solid");
    if (word_is(word, "solid")) pass_name(&stl->scanner);
    if (word.size >= strlen("endsolid") && word_is((Bytes){word.at, strlen("endsolid")}, "endsolid")) {
        stl->is_in_solid = false;
        pass_name(&stl->scanner);
    }
    return OC_OK;
}

oc_status read_text_stl(const Task *task, Bytes bytes, Soup *soup) {
    soup->format = "stl";
    TextStl stl = {scanner_new(bytes), merger_new(task, soup, 0), soup, false, false};
    for (; !scan_is_done(&stl.scanner); scan_past_line_ends(&stl.scanner))
        TRY_AT(task, "line", stl.scanner.line, read_stl_word(task, &stl));
    soup->notes.lacks_end_mark = stl.is_in_solid;
    if (!stl.is_in_solid || stl.is_after_facet) return end_facet(task, soup);
    return FAIL(task, OC_ERROR_FORMAT, "the file is cut off within a facet; export or download it again");
}
