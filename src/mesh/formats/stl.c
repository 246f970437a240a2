// Reads text STL, and writes binary STL.
#include "mesh/formats/binary_stl.h"
#include "mesh/formats/formats.h"
#include "mesh/formats/scan.h"
#include "mesh/model.h"

#include <string.h>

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
    char header[STL_HEADER_SIZE] = "Binary STL from onecoil";
    put_uint32(header + STL_TITLE_SIZE, (uint32_t)mesh->triangle_count);
    write_bytes(writer, header, sizeof header);
    for (int t = 0; t < mesh->triangle_count; t++) {
        char facet[STL_FACET_SIZE] = {0}, *at = put_point(facet, vec_unit(triangle_normal(mesh, t)));
        for (int corner = 3 * t; corner < 3 * t + 3; corner++) at = put_point(at, corner_point(mesh, corner));
        write_bytes(writer, facet, sizeof facet);
    }
}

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
        int vertex;
        TRY(merge_vertex(task, &stl->merger, stl->soup, p, &vertex));
        return soup_add_corner(task, stl->soup, vertex, stl->soup->vertices.count);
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
