// OFF, the Object File Format of Geomview. Colours, normals and texture coordinates follow what is read on each line.
#include "mesh/formats/formats.h"
#include "mesh/formats/scan.h"

#include <string.h>

// Takes "OFF", after any of the prefixes ST, C and N. Some files have no space between it and the first count.
static bool take_signature(Scanner *scanner) {
    Bytes word = scan_word(scanner);
    size_t prefix = 0, end;
    while (prefix < word.size && strchr("STCNstcn", word.at[prefix])) prefix++;
    end = prefix + strlen("off");
    if (end > word.size || !word_is((Bytes){word.at + prefix, end - prefix}, "off")) return false;
    scanner->at = word.at + end;
    return end == word.size || (word.at[end] >= '0' && word.at[end] <= '9');
}

bool is_off(Bytes bytes) {
    Scanner scanner = scanner_new(bytes);
    return take_signature(&scanner);
}

static oc_status read_face(const Task *task, Scanner *scanner, Soup *soup) {
    int64_t corners, vertex;
    TRY(scan_count(task, scanner, "a face's number of corners", &corners));
    for (int64_t i = 0; i < corners; i++) {
        scan_past_line_ends(scanner);
        if (!scan_integer(scanner, &vertex)) return scan_fail(task, scanner, "a vertex index");
        TRY(soup_add_corner(task, soup, vertex, soup->vertices.count));
    }
    return soup_end_face(task, soup);
}

static oc_status read_lines(const Task *task, Scanner *scanner, Soup *soup) {
    int64_t vertex_count, face_count;
    take_signature(scanner);
    TRY(scan_count(task, scanner, "the number of vertices, as text", &vertex_count));
    TRY(scan_count(task, scanner, "the number of faces", &face_count));
    TRY(check_model_counts(task, (uint64_t)vertex_count, (uint64_t)face_count));
    for (int64_t v = 0; v < vertex_count; v++) {
        Vec3 p;
        scan_line(scanner);
        TRY(scan_point(task, scanner, &p));
        TRY(soup_add_vertex(task, soup, p));
    }
    for (int64_t face = 0; face < face_count; face++) {
        scan_line(scanner);
        TRY(read_face(task, scanner, soup));
    }
    return OC_OK;
}

oc_status read_off(const Task *task, Bytes bytes, Soup *soup) {
    soup->format = "off";
    Scanner scanner = scanner_new(bytes);
    TRY_AT(task, "line", scanner.line, read_lines(task, &scanner, soup));
    return OC_OK;
}
