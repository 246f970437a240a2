// Each format, as programs and people really save it, reads like the clean file.
#include "mesh/formats/scan.h"
#include "support/reading.h"

#include <ctype.h>
#include <stdlib.h>

static const Vec3 SIZE = {10.5, 20.25, 2};
static const FileKind TEXT_KINDS[] = {FILE_TEXT_STL, FILE_OBJ, FILE_TEXT_PLY, FILE_OFF};

static Bytes box_file(const Task *task, FileKind kind) {
    Mesh box = box_mesh(task, SIZE);
    return mesh_file(task, &box, kind);
}

static void assert_is_the_box(const Task *task, Bytes file) {
    Mesh box = box_mesh(task, SIZE);
    Model model = must_read(task, file);
    assert_int_equal(model.triangles_read, 12);
    assert_int_equal(model.mesh.vertex_count, 8);
    assert_memory_equal(model.mesh.vertices, box.vertices, 8 * sizeof(Vec3));
    assert_memory_equal(model.mesh.corners, box.corners, 36 * sizeof(int));
}

static Bytes replaced(const Task *task, Bytes text, const char *old, const char *new) {
    Buffer out = {0};
    for (size_t i = 0, length = strlen(old); i < text.size;) {
        bool matches = text.size - i >= length && memcmp(text.at + i, old, length) == 0;
        buffer_add(task->arena, &out, matches ? new : text.at + i, matches ? strlen(new) : 1);
        i += matches ? length : 1;
    }
    return buffer_bytes(out);
}

static Bytes joined(const Task *task, Bytes first, Bytes second) {
    Buffer out = {0};
    buffer_add(task->arena, &out, first.at, first.size);
    buffer_add(task->arena, &out, second.at, second.size);
    return buffer_bytes(out);
}

static double area(Mesh mesh) {
    double sum = 0;
    for (int t = 0; t < mesh.triangle_count; t++) sum += vec_length(triangle_normal(&mesh, t)) / 2;
    return sum;
}

static void every_format_is_told_by_content_and_gives_the_same_mesh(void **state) {
    const char *const names[FILE_KIND_COUNT] = {"stl", "stl", "obj", "ply", "ply", "ply", "off", "3mf"};
    for (int kind = 0; kind < FILE_KIND_COUNT; kind++) {
        assert_is_the_box(*state, box_file(*state, kind));
        assert_string_equal(must_read(*state, box_file(*state, kind)).format, names[kind]);
    }
}

static void line_ends_blanks_and_decimal_commas_make_no_difference(void **state) {
    const char *const changes[][2] = {{"\n", "\r\n"}, {"\n", "\r"},      {"\n", " \n\n\t"}, {" ", " \t "},
                                      {".", ","},     {" ", "\xC2\xA0"}, {"pot", "p\xF6t"}};
    for (int i = 0; i < COUNT_OF(TEXT_KINDS); i++) {
        Bytes file = box_file(*state, TEXT_KINDS[i]);
        for (int k = 0; k < COUNT_OF(changes); k++)
            assert_is_the_box(*state, replaced(*state, file, changes[k][0], changes[k][1]));
        assert_is_the_box(*state, (Bytes){file.at, file.size - 1});
        assert_is_the_box(*state, joined(*state, file, (Bytes){"\x1A\0\0\0", 4}));
    }
}

static void letter_case_marks_and_encodings_make_no_difference(void **state) {
    const Task *task = *state;
    for (int i = 0; i < COUNT_OF(TEXT_KINDS); i++) {
        Bytes file = box_file(task, TEXT_KINDS[i]);
        char *upper = arena_string(task->arena, file.at);
        for (char *c = upper; *c; c++) *c = (char)toupper(*c);
        assert_is_the_box(task, text_bytes(upper));
        assert_is_the_box(task, joined(task, text_bytes("\xEF\xBB\xBF"), file));
        for (int form = 0; form < 8; form++)
            assert_is_the_box(task, widen_text(task->arena, file, form & 1 ? 2 : 4, form & 2, form & 4));
    }
}

static void binary_stl_reads_whatever_its_title_count_or_tail(void **state) {
    const Task *task = *state;
    const char *const titles[] = {"solid pot\nfacet normal 0 0 1\n", "OFF\n", "ply", "\xFF\xFEp", "v 1 2 3\n"};
    for (int i = 0; i < COUNT_OF(titles); i++) {
        for (int form = 0; form < 4; form++) {
            Bytes file = box_file(task, FILE_BINARY_STL);
            char *bytes = COPY(task->arena, char, file.at, file.size);
            memcpy(memset(bytes, ' ', 80), titles[i], strlen(titles[i]));
            if (form & 1) memset(bytes + 80, 0, 4);
            assert_is_the_box(task, joined(task, (Bytes){bytes, file.size}, text_bytes(form & 2 ? "endsolid\n" : "")));
        }
    }
    Bytes tail = {NEW(task->arena, char, 500), 500};
    assert_is_the_box(task, joined(task, box_file(task, FILE_BINARY_STL), tail));
}

static void text_stl_may_have_odd_names_bad_normals_or_one_line(void **state) {
    Bytes file = box_file(*state, FILE_TEXT_STL);
    assert_is_the_box(*state, replaced(*state, file, "pot", "vertex of facet #3"));
    assert_is_the_box(*state, replaced(*state, file, "normal 0", "normal -1.#IND00"));
    assert_is_the_box(*state, replaced(*state, file, "\n", " "));
    assert_is_the_box(*state, replaced(*state, file, "endfacet\n facet", "endfacet\nendsolid a\nsolid b\nfacet"));
}

static void obj_takes_negative_indices_continued_lines_and_colours(void **state) {
    Model model = must_read(*state, text_bytes("mtllib C:\\pots\\a.mtl\nf 1 2 3 # before its vertices\n"
                                               "v 0 0 0 1 0.5 0\nv 4 0 0 1\nv 4 \\\r\n 3 0\nv 0 3 0\nvn 0 0 1\n"
                                               "f -4//1 \\\n-2/7/1 -1/7\nv 99 99 99\nl 1 5\n"));
    assert_int_equal(model.triangles_read, 2);
    assert_size(model, (Vec3){4, 3, 0});
    assert_near(area(model.mesh), 12, 1e-12);
}

// A comb of teeth 1 by 9 on a back 1 deep, standing in the plane y = z, its corners listed from `first`.
static Bytes comb_obj(const Task *task, int teeth, int first, int direction) {
    Buffer obj = {0};
    buffer_print(task->arena, &obj, "v 0 0 0\nv %d 0 0\n", 2 * teeth);
    for (int x = 2 * teeth; x > 0; x -= 2)
        buffer_print(task->arena, &obj, "v %d 10 10\nv %d 10 10\nv %d 1 1\nv %d 1 1\n", x, x - 1, x - 1, x - 2);
    buffer_print(task->arena, &obj, "f");
    for (int i = 0, count = 2 + 4 * teeth; i < count; i++)
        buffer_print(task->arena, &obj, " %d", (first + count + direction * i) % count + 1);
    return buffer_bytes(obj);
}

static void concave_polygon_keeps_its_area_from_any_corner(void **state) {
    for (int run = 0; run < 30; run++) {
        int teeth = run < 28 ? 3 : 500;
        Model model = must_read(*state, comb_obj(*state, teeth, run / 2, run % 2 ? 1 : -1));
        assert_int_equal(model.triangles_read, 4 * teeth);
        assert_near(area(model.mesh), teeth * (9 + 2) * sqrt(2), 1e-6);
    }
}

static void polygon_with_a_bridged_hole_leaves_it_open(void **state) {
    Model model = must_read(*state, text_bytes("v 0 0 0\nv 6 0 0\nv 6 6 0\nv 0 6 0\nv 2 2 0\nv 2 4 0\nv 4 4 0\n"
                                               "v 4 2 0\nf 1 2 3 4 1 5 6 7 8 5\n"));
    assert_near(area(model.mesh), 36 - 4, 1e-12);
}

static void ply_takes_any_order_of_elements_and_properties(void **state) {
    Model model = must_read(*state, text_bytes("ply\nformat ascii 1.0\nelement tristrips 1\nproperty list int int "
                                               "vertex_indices\nelement note 999999999999\nelement vertex 4\nproperty "
                                               "double z\nproperty list uchar float more\nproperty short y\nproperty "
                                               "char x\nend_header\n5 0 1 2 3 -1\n7 0 0 0\n7 2 nan 1 0 2\n7 0 3 0\n"
                                               "7 0 3 2\n"));
    assert_size(model, (Vec3){2, 3, 0});
    assert_near(area(model.mesh), 6, 1e-12);
}

static void binary_ply_may_open_with_a_line_feed_and_hold_signed_numbers(void **state) {
    const char *const line_ends[] = {"\n", "\r\n", "\r"};
    const char data[] = {10, 0, 0, -10, 0, 0, 0, -5, 0, 3, 0, 1, 2};
    Bytes header = text_bytes("ply\nformat binary_big_endian 1.0\nelement vertex 3\nproperty char x\nproperty char y\n"
                              "property char z\nelement face 1\nproperty list uchar uchar vertex_index\nend_header\n");
    for (int i = 0; i < COUNT_OF(line_ends); i++) {
        Bytes file = joined(*state, replaced(*state, header, "\n", line_ends[i]), (Bytes){data, sizeof data});
        assert_size(must_read(*state, file), (Vec3){20, 5, 0});
    }
}

static void off_takes_colours_comments_and_counts_on_its_first_line(void **state) {
    Model model = must_read(*state, text_bytes("# a square\nCOFF4 1 0\n0 0 0 9 9 9 9\n2 0 0 # here\n\n2 2 0\n0 2 0\n"
                                               "4 0 1 2 3 0.5 0.5 0.5\n"));
    assert_near(area(model.mesh), 4, 1e-12);
}

static void numbers_agree_with_the_c_library(void **state) {
    const Task *task = *state;
    uint64_t seed = 4;
    for (int i = 0; i < 3000; i++) {
        Buffer text = {0};
        int digits = i % 24;
        double size = pow(10, random_between(&seed, -6, 9)), number = 0;
        buffer_print(task->arena, &text, i % 5 ? "%+.*g" : "%.*E", digits, size * random_between(&seed, -1, 1));
        Scanner scanner = scanner_new(buffer_bytes(text));
        assert_true(scan_number(&scanner, &number));
        assert_near(number, strtod(text.at, NULL), digits <= 12 ? 0 : 1e-15 * size);
    }
    const char *const not_numbers[] = {"-", ".", "1e", "1.2.3", "1,2,3", "0x10", "nan", "inf", "1.#INF", "2mm"};
    for (int i = 0; i < COUNT_OF(not_numbers); i++) {
        Scanner scanner = scanner_new(text_bytes(not_numbers[i]));
        assert_false(scan_number(&scanner, &(double){0}));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_format_is_told_by_content_and_gives_the_same_mesh),
        TEST(line_ends_blanks_and_decimal_commas_make_no_difference),
        TEST(letter_case_marks_and_encodings_make_no_difference),
        TEST(binary_stl_reads_whatever_its_title_count_or_tail),
        TEST(text_stl_may_have_odd_names_bad_normals_or_one_line),
        TEST(obj_takes_negative_indices_continued_lines_and_colours),
        TEST(concave_polygon_keeps_its_area_from_any_corner),
        TEST(polygon_with_a_bridged_hole_leaves_it_open),
        TEST(ply_takes_any_order_of_elements_and_properties),
        TEST(binary_ply_may_open_with_a_line_feed_and_hold_signed_numbers),
        TEST(off_takes_colours_comments_and_counts_on_its_first_line),
        TEST(numbers_agree_with_the_c_library),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
