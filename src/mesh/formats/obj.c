// Wavefront OBJ. Only vertices and faces matter; colours, textures, normals, groups and curves are passed over.
#include "mesh/formats/formats.h"
#include "mesh/formats/scan.h"

#include <string.h>

typedef struct {
    Scanner scanner;
    Soup *soup;
    int64_t highest_index; // a face may come before its vertices, so this is checked at the end
    int highest_line;
} Obj;

static oc_status fail_index(const Task *task, int64_t index, int vertex_count) {
    return FAIL(task, OC_ERROR_FORMAT,
                "a face has the index %lld, but there are %d vertices, numbered from 1; export the model again",
                (long long)index, vertex_count);
}

static oc_status read_face(const Task *task, Obj *obj) {
    Soup *soup = obj->soup;
    while (scan_has_word(&obj->scanner)) {
        int64_t index;
        if (!scan_integer(&obj->scanner, &index)) return scan_fail(task, &obj->scanner, "a vertex index");
        int64_t vertex = index < 0 ? soup->vertices.count + index : index - 1; // negative ones count back
        if (vertex < 0 || vertex >= MAX_VERTICES) return fail_index(task, index, soup->vertices.count);
        if (index > obj->highest_index) obj->highest_index = index, obj->highest_line = obj->scanner.line;
        TRY(soup_add_corner(task, soup, vertex, MAX_VERTICES));
    }
    if (soup->face.count < 3 && scan_is_done(&obj->scanner))
        return scan_fail(task, &obj->scanner, "the third corner of a face");
    return soup_end_face(task, soup);
}

static oc_status read_statement(const Task *task, Obj *obj) {
    Bytes keyword = scan_word(&obj->scanner);
    if (word_is(keyword, "f") || word_is(keyword, "fo")) return read_face(task, obj);
    if (!word_is(keyword, "v")) return OC_OK;
    Vec3 p;
    TRY(scan_point(task, &obj->scanner, &p));
    return soup_add_vertex(task, obj->soup, p);
}

bool is_obj(Bytes bytes) {
    for (Scanner scanner = scanner_new(bytes); !scan_is_done(&scanner); scan_line(&scanner)) {
        double x;
        if (scan_keyword(&scanner, "v") && scan_number(&scanner, &x)) return true;
    }
    return false;
}

// OBJ states no counts. Looking only at the start of each line refuses a file past the limits many times sooner than
// reading it would.
static oc_status check_line_counts(const Task *task, Bytes bytes) {
    if (bytes.size <= MAX_TRIANGLES * strlen("f 1 2 3\n")) return OC_OK;
    uint64_t vertices = 0, faces = 0;
    for (const char *at = bytes.at, *end = at + bytes.size; end - at >= 2;) {
        vertices += at[0] == 'v' && at[1] == ' ';
        faces += at[0] == 'f' && at[1] == ' ';
        const char *line_end = memchr(at, '\n', (size_t)(end - at));
        at = line_end ? line_end + 1 : end;
    }
    return check_model_counts(task, vertices, faces);
}

oc_status read_obj(const Task *task, Bytes bytes, Soup *soup) {
    soup->format = "obj";
    TRY(check_line_counts(task, bytes));
    Obj obj = {.scanner = scanner_new(bytes), .soup = soup};
    for (; !scan_is_done(&obj.scanner); scan_line(&obj.scanner))
        TRY_AT(task, "line", obj.scanner.line, read_statement(task, &obj));
    if (obj.highest_index > soup->vertices.count)
        TRY_AT(task, "line", obj.highest_line, fail_index(task, obj.highest_index, soup->vertices.count));
    return OC_OK;
}
