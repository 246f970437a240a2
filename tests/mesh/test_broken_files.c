// Broken files, and those past a limit, are refused with the cause.
#include "mesh/formats/formats.h"
#include "support/reading.h"

#define TRIANGLE "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
#define PLY_HEADER(vertices, faces)                                                                                    \
    "ply\nformat ascii 1.0\nelement vertex " vertices "\nproperty float x\nproperty float y\nproperty float z\n"       \
    "element face " faces "\nproperty list uchar int vertex_indices\nend_header\n"

static void each_fault_in_text_is_named(void **state) {
    static const struct {
        const char *file;
        oc_status status;
        const char *cause;
    } CASES[] = {
        {"", OC_ERROR_FORMAT, "empty"},
        {"<!DOCTYPE html>\n<p>Not found</p>\n", OC_ERROR_FORMAT, "STL, OBJ, PLY, OFF or 3MF"},
        {TRIANGLE, OC_ERROR_FORMAT, "no faces"},
        {TRIANGLE "f 1 2 4\n", OC_ERROR_FORMAT, "line 4: a face has the index 4, but there are 3 vertices"},
        {TRIANGLE "f 0 1 2\n", OC_ERROR_FORMAT, "index 0"},
        {TRIANGLE "f -4 1 2\n", OC_ERROR_FORMAT, "index -4"},
        {TRIANGLE "f 1 2 4294967299\n", OC_ERROR_FORMAT, "index 4294967299"},
        {TRIANGLE "f 1 2 3\nf 1 2", OC_ERROR_FORMAT, "cut off"},
        {TRIANGLE "v 1 nan 0\nf 1 2 3\n", OC_ERROR_FORMAT, "line 4: expected a coordinate, but found \"nan\""},
        {TRIANGLE "v 1 1 1.#INF\nf 1 2 3\n", OC_ERROR_FORMAT, "line 4"},
        {TRIANGLE "v 1 1e999 0\n", OC_ERROR_FORMAT, "infinite"},
        {TRIANGLE "v 1 1e13 0\n", OC_ERROR_LIMIT, "coordinate"},
        {TRIANGLE "v 1 1\nf 1 2 3\n", OC_ERROR_FORMAT, "line ends"},
        {"solid\nfacet\nvertex 0 0 0\nvertex 1 0 0\nendfacet\nendsolid\n", OC_ERROR_FORMAT, "fewer than three"},
        {"OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 3\n", OC_ERROR_FORMAT, "index 3"},
        {"OFF\n-3 1 0\n", OC_ERROR_FORMAT, "number of vertices"},
        {"OFF\n9000000 9000000 0\n0 0 0\n", OC_ERROR_FORMAT, "cut off"},
        {"OFF\n3 4000000000 0\n", OC_ERROR_LIMIT, "triangles"},
        {PLY_HEADER("4000000000", "1"), OC_ERROR_LIMIT, "vertices"},
        {PLY_HEADER("3", "4000000000") "0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", OC_ERROR_FORMAT, "cut off"},
        {PLY_HEADER("3", "1") "0 0 0\n1 0 0\n0 1 0\n3 0 1 -1\n", OC_ERROR_FORMAT, "line 13: a face has the index -1"},
        {PLY_HEADER("3", "1") "0 0 0\n1 0 0\n0 1 0\n3 0 1 1.5\n", OC_ERROR_FORMAT, "1.5"},
        {"ply\nformat ascii 1.0\nelement vertex 1\nproperty real x\n", OC_ERROR_FORMAT, "\"real\""},
        {"ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nend_header\n1\n", OC_ERROR_FORMAT, "lack"},
    };
    for (int i = 0; i < COUNT_OF(CASES); i++)
        assert_refused(*state, text_bytes(CASES[i].file), CASES[i].status, CASES[i].cause);
}

// OBJ has no count and no end mark, so a cut between its lines cannot show.
static bool ends_after_a_facet(Bytes text) {
    const size_t length = strlen("endfacet");
    while (text.size && text.at[text.size - 1] <= ' ') text.size--;
    return text.size >= length && memcmp(text.at + text.size - length, "endfacet", length) == 0;
}

static void file_cut_off_anywhere_is_refused(void **state) {
    const Task *task = *state;
    Mesh box = box_mesh(task, (Vec3){3, 4, 5});
    for (int kind = 0; kind < FILE_KIND_COUNT; kind++) {
        if (kind == FILE_OBJ) continue;
        Bytes file = mesh_file(task, &box, kind);
        size_t needed = file.size - (kind == FILE_TEXT_STL ? strlen(" pot\n") : 1);
        for (size_t size = 1; size < needed; size++) {
            if (kind == FILE_TEXT_STL && ends_after_a_facet((Bytes){file.at, size})) continue;
            Task attempt = task_scratch(task);
            assert_refused(&attempt, (Bytes){file.at, size}, OC_ERROR_FORMAT, size > file.size / 2 ? "cut off" : "");
            arena_free(attempt.arena);
        }
    }
}

static void binary_stl_is_not_taken_at_its_word(void **state) {
    const Task *task = *state;
    Mesh box = box_mesh(task, (Vec3){3, 4, 5});
    Bytes file = mesh_file(task, &box, FILE_BINARY_STL);
    char *bytes = COPY(task->arena, char, file.at, file.size);
    memset(bytes + 84 + 50 + 12, 0xFF, 4);
    assert_refused(task, (Bytes){bytes, file.size}, OC_ERROR_FORMAT, "triangle 2: a coordinate is NaN");
    bytes = COPY(task->arena, char, file.at, file.size);
    memset(bytes + 80, 0xFF, 4);
    assert_refused(task, (Bytes){bytes, file.size}, OC_ERROR_FORMAT, "claims 4294967295 triangles, but holds 12");
}

static Bytes repeated(const Task *task, const char *opening, const char *piece, int count) {
    Buffer text = {0};
    buffer_print(task->arena, &text, "%s", opening);
    for (int i = 0; i < count; i++) buffer_add(task->arena, &text, piece, strlen(piece));
    return buffer_bytes(text);
}

static void faces_and_headers_have_limits(void **state) {
    assert_refused(*state, repeated(*state, TRIANGLE "f", " 1", MAX_POLYGON_CORNERS + 1), OC_ERROR_LIMIT, "corners");
    assert_refused(*state, repeated(*state, "ply\n", "element a 0\n", MAX_PLY_DECLARATIONS + 1), OC_ERROR_LIMIT,
                   "elements and properties");
}

static void triangles_are_counted_against_the_limit_as_they_come(void **state) {
    const Task *task = *state;
    Soup soup = soup_new(task);
    soup.triangle_count = MAX_TRIANGLES - 1;
    for (int face = 0; face < 2; face++) {
        for (int k = 0; k < 3; k++) assert_ok(task, soup_add_corner(task, &soup, k, 3));
        assert_int_equal(soup_end_face(task, &soup), face ? OC_ERROR_LIMIT : OC_OK);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(each_fault_in_text_is_named),
        TEST(file_cut_off_anywhere_is_refused),
        TEST(binary_stl_is_not_taken_at_its_word),
        TEST(faces_and_headers_have_limits),
        TEST(triangles_are_counted_against_the_limit_as_they_come),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
