// Reads a PLY header, and marks the properties that make up the mesh.
#include "mesh/formats/formats.h"
#include "mesh/formats/ply.h"

bool is_ply(Bytes bytes) {
    Scanner scanner = scanner_new(bytes);
    if (!word_is(scan_word(&scanner), "ply")) return false;
    scan_line(&scanner);
    Bytes next = scan_word(&scanner);
    return word_is(next, "format") || word_is(next, "comment") || word_is(next, "obj_info") || word_is(next, "element");
}

static oc_status read_type(const Task *task, Scanner *scanner, PlyType *type) {
    static const struct {
        const char *name, *other_name;
        PlyType type;
    } TYPES[] = {{"char", "int8", {1, PLY_SIGNED}},   {"uchar", "uint8", {1, PLY_UNSIGNED}},
                 {"short", "int16", {2, PLY_SIGNED}}, {"ushort", "uint16", {2, PLY_UNSIGNED}},
                 {"int", "int32", {4, PLY_SIGNED}},   {"uint", "uint32", {4, PLY_UNSIGNED}},
                 {"int64", "int64", {8, PLY_SIGNED}}, {"uint64", "uint64", {8, PLY_UNSIGNED}},
                 {"float", "float32", {4, PLY_REAL}}, {"double", "float64", {8, PLY_REAL}}};
    for (int i = 0; i < COUNT_OF(TYPES); i++) {
        if (!scan_keyword(scanner, TYPES[i].name) && !scan_keyword(scanner, TYPES[i].other_name)) continue;
        *type = TYPES[i].type;
        return OC_OK;
    }
    return scan_fail(task, scanner, "a type, such as float");
}

static PlyUse find_use(Bytes element, Bytes property, bool is_list) {
    if (is_list && (word_is(property, "vertex_indices") || word_is(property, "vertex_index")))
        return word_is(element, "face") ? PLY_FACE : word_is(element, "tristrips") ? PLY_STRIP : PLY_UNUSED;
    if (is_list || !word_is(element, "vertex")) return PLY_UNUSED;
    return word_is(property, "x")   ? PLY_X
           : word_is(property, "y") ? PLY_Y
           : word_is(property, "z") ? PLY_Z
                                    : PLY_UNUSED;
}

static oc_status read_property(const Task *task, Scanner *scanner, PlyHeader *header) {
    if (!header->elements.count)
        return FAIL(task, OC_ERROR_FORMAT, "a property comes before any element; export the model again");
    PlyElement *element = &header->elements.at[header->elements.count - 1];
    PlyProperty property = {0};
    bool is_list = scan_keyword(scanner, "list");
    if (is_list) TRY(read_type(task, scanner, &property.count_type));
    TRY(read_type(task, scanner, &property.type));
    property.use = find_use(element->name, scan_word(scanner), is_list);
    PUSH(task->arena, element->properties, property);
    return OC_OK;
}

static oc_status read_element(const Task *task, Scanner *scanner, PlyHeader *header) {
    PlyElement element = {.name = scan_word(scanner)};
    TRY(scan_count(task, scanner, "the element's count", &element.count));
    PUSH(task->arena, header->elements, element);
    return OC_OK;
}

static oc_status read_format(const Task *task, Scanner *scanner, PlyHeader *header) {
    if (scan_keyword(scanner, "ascii")) header->encoding = PLY_TEXT;
    if (scan_keyword(scanner, "binary_little_endian")) header->encoding = PLY_LITTLE_ENDIAN;
    if (scan_keyword(scanner, "binary_big_endian")) header->encoding = PLY_BIG_ENDIAN;
    if (header->encoding != PLY_UNSTATED) return OC_OK;
    return scan_fail(task, scanner, "ascii, binary_little_endian or binary_big_endian");
}

static oc_status count_vertices(const Task *task, PlyHeader *header) {
    for (int e = 0; e < header->elements.count; e++) {
        const PlyElement *element = &header->elements.at[e];
        if (!word_is(element->name, "vertex")) continue;
        bool has[PLY_UNUSED + 1] = {false};
        for (int i = 0; i < element->properties.count; i++) has[element->properties.at[i].use] = true;
        if (!has[PLY_X] || !has[PLY_Y] || !has[PLY_Z])
            return FAIL(task, OC_ERROR_FORMAT, "the vertices lack x, y or z; export the model again");
        header->vertex_count += element->count;
        TRY(check_model_counts(task, (uint64_t)header->vertex_count, 0));
    }
    return OC_OK;
}

static size_t line_end_size(Scanner scanner) {
    while (!scan_is_done(&scanner) && *scanner.at != '\n' && *scanner.at != '\r') scanner.at++;
    return scanner.end - scanner.at >= 2 && scanner.at[0] == '\r' && scanner.at[1] == '\n' ? 2 : 1;
}

// Binary data may begin with a byte that looks like a line end, so the header's first line shows how long one is.
static void pass_to_binary_data(Scanner *scanner, size_t first_line_end) {
    while (!scan_is_done(scanner) && (*scanner->at == ' ' || *scanner->at == '\t')) scanner->at++;
    if (!scan_is_done(scanner)) scanner->at += first_line_end == 2 ? line_end_size(*scanner) : 1;
}

oc_status read_ply_header(const Task *task, Scanner *scanner, PlyHeader *header) {
    *header = (PlyHeader){0};
    size_t first_line_end = line_end_size(*scanner);
    for (int declarations = 0; !scan_keyword(scanner, "end_header"); scan_line(scanner)) {
        if (scan_is_done(scanner)) return scan_fail(task, scanner, "end_header");
        Bytes keyword = scan_word(scanner);
        if (word_is(keyword, "format")) TRY(read_format(task, scanner, header));
        if (!word_is(keyword, "element") && !word_is(keyword, "property")) continue;
        if (++declarations > MAX_PLY_DECLARATIONS)
            return FAIL(task, OC_ERROR_LIMIT,
                        "the header is past the limit of %d elements and properties; export only the mesh",
                        MAX_PLY_DECLARATIONS);
        TRY(word_is(keyword, "element") ? read_element(task, scanner, header) : read_property(task, scanner, header));
    }
    if (header->encoding == PLY_UNSTATED)
        return FAIL(task, OC_ERROR_FORMAT, "the header has no format line; export the model again");
    if (header->encoding != PLY_TEXT) pass_to_binary_data(scanner, first_line_end);
    return count_vertices(task, header);
}
