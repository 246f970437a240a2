// 3MF: units, components, external parts, slicers' projects, and packages built to exhaust a reader.
#include "mesh/formats/limits.h"
#include "support/reading.h"

#define ITEM(id) "<item objectid=\"" id "\"/>"

// Object 1 is a box of 1 by 2 by 3.
static const char *box_and(const Task *task, const char *more) {
    Mesh box = box_mesh(task, (Vec3){1, 2, 3});
    Buffer xml = {0};
    buffer_print(task->arena, &xml, "<object id=\"1\">%s</object>%s", mesh_xml(task->arena, &box), more);
    return xml.at;
}

static Bytes package_of(const Task *task, Bytes model) {
    return zip_file(task->arena, &(ZipEntry){"3D/3dmodel.model", model}, 1, true);
}

static Bytes package(const Task *task, const char *more_objects, const char *items) {
    return package_of(task, model_xml(task->arena, "millimeter", box_and(task, more_objects), items));
}

// Objects 2 to levels + 1 each hold `copies` of the one before, and the last is built.
static Bytes nested_package(const Task *task, int levels, int copies) {
    Buffer objects = {0}, item = {0};
    for (int id = 2; id <= levels + 1; id++) {
        buffer_print(task->arena, &objects, "<object id=\"%d\"><components>", id);
        for (int i = 0; i < copies; i++) buffer_print(task->arena, &objects, "<component objectid=\"%d\"/>", id - 1);
        buffer_print(task->arena, &objects, "</components></object>");
    }
    buffer_print(task->arena, &item, ITEM("%d"), levels + 1);
    return package(task, objects.at, item.at);
}

static void units_become_millimetres_in_shifts_too(void **state) {
    const Task *task = *state;
    const char *const units[] = {"micron", "millimeter", "centimeter", "inch", "foot", "meter"};
    const double mm[] = {0.001, 1, 10, 25.4, 12 * 25.4, 1000};
    const char *items = ITEM("1") "<item objectid=\"1\" transform=\"1 0 0 0 1 0 0 0 1 4 0 0\"/>";
    for (int i = 0; i < COUNT_OF(units); i++) {
        Model model = must_read(task, package_of(task, model_xml(task->arena, units[i], box_and(task, ""), items)));
        assert_int_equal(model.triangles_read, 24);
        assert_size(model, vec_scale((Vec3){5, 2, 3}, mm[i]));
    }
}

static void component_is_moved_before_its_item_is_turned(void **state) {
    Model model = must_read(*state, package(*state,
                                            "<object id=\"2\"><components><component objectid=\"1\" transform=\"2 0 0 "
                                            "0 1 0 0 0 1 10 0 0\"/></components></object>",
                                            "<item objectid=\"2\" transform=\"0 1 0 -1 0 0 0 0 1 0 0 5\"/>"));
    assert_near(vec_distance(model.box_read.lo, (Vec3){-2, 10, 5}), 0, 1e-12);
    assert_near(vec_distance(model.box_read.hi, (Vec3){0, 12, 8}), 0, 1e-12);
}

static void external_part_has_its_own_ids_and_unit(void **state) {
    const Task *task = *state;
    const char *root = "<object id=\"1\"><components><component p:path=\"/3D/Objects/my%20Pot.model\" objectid=\"1\"/>"
                       "</components></object>";
    ZipEntry entries[] = {
        {"3D/3dmodel.model", model_xml(task->arena, "millimeter", root, ITEM("1"))},
        {"3d/objects/My pot.model", model_xml(task->arena, "centimeter", box_and(task, ""), ITEM("1"))}};
    Model model = must_read(task, zip_file(task->arena, entries, 2, true));
    assert_int_equal(model.triangles_read, 12);
    assert_size(model, (Vec3){10, 20, 30});
    assert_refused(task, zip_file(task->arena, entries, 1, true), OC_ERROR_FORMAT, "lacks /3D/Objects/my%20Pot.model");
}

static void foreign_markup_and_wide_text_make_no_difference(void **state) {
    const Task *task = *state;
    const char *foreign = "<p:x><resources><object id=\"1\"/></resources></p:x><p:object id=\"1\"/>";
    Bytes xml = model_xml(task->arena, "millimeter", box_and(task, foreign), ITEM("1"));
    assert_size(must_read(task, package_of(task, xml)), (Vec3){1, 2, 3});
    assert_size(must_read(task, package_of(task, widen_text(task->arena, xml, 2, false, true))), (Vec3){1, 2, 3});
}

static void modifiers_and_unprintable_items_are_left_out(void **state) {
    const Task *task = *state;
    Mesh large = box_mesh(task, (Vec3){50, 50, 50});
    Buffer other = {0};
    buffer_print(task->arena, &other, "<object id=\"2\" type=\"other\">%s</object>", mesh_xml(task->arena, &large));
    const char *items = ITEM("1") ITEM("2") "<item objectid=\"1\" printable=\"0\"/>";
    ZipEntry entries[] = {
        {"3D/3dmodel.model", model_xml(task->arena, "millimeter", box_and(task, other.at), items)},
        {"Metadata/Slic3r_PE_model.config",
         text_bytes("<config><object id=\"1\"><volume firstid=\"0\" lastid=\"7\"><metadata key=\"volume_type\" value="
                    "\"ModelPart\"/></volume><volume firstid=\"8\" lastid=\"11\"><metadata key=\"volume_type\" value="
                    "\"SupportBlocker\"/></volume></object></config>")}};
    Model model = must_read(task, zip_file(task->arena, entries, 2, true));
    assert_int_equal(model.triangles_read, 8);
    assert_int_equal(model.left_out, 3);
}

static void each_fault_in_a_package_is_named(void **state) {
    const Task *task = *state;
    static const char *const CASES[][3] = {
        {"", ITEM("7"), "object 7 is used, but not defined"},
        {"", "", "nothing printable"},
        {"<object id=\"1\"/>", ITEM("1"), "two objects"},
        {"<object id=\"2\"><components><component objectid=\"3\"/></components></object>"
         "<object id=\"3\"><components><component objectid=\"2\"/></components></object>",
         ITEM("2"), "cycle"},
        {"", "<item objectid=\"1\" transform=\"1 0 0\"/>", "transform"},
        {"", "<item objectid=\"1\" transform=\"1e999 0 0 0 1 0 0 0 1 0 0 0\"/>", "NaN"},
        {"<object id=\"2\"><mesh><vertices><vertex x=\"NaN\"/></vertices></mesh></object>", "", "x=\"NaN\""},
        {"<object id=\"2\"><mesh><triangles><triangle v1=\"0\"/></triangles></mesh></object>", "", "index 0"},
        {"<object id=\"2\">", "", "XML"},
    };
    for (int i = 0; i < COUNT_OF(CASES); i++)
        assert_refused(task, package(task, CASES[i][0], CASES[i][1]), OC_ERROR_FORMAT, CASES[i][2]);
    assert_refused(task, package_of(task, model_xml(task->arena, "ell", "", "")), OC_ERROR_FORMAT, "unit=\"ell\"");
    assert_refused(task, package_of(task, text_bytes("<!DOCTYPE m [<!ENTITY a \"b\">]><model/>")), OC_ERROR_FORMAT,
                   "DOCTYPE");
    assert_refused(task, zip_file(task->arena, &(ZipEntry){"pot.stl", text_bytes("solid")}, 1, true), OC_ERROR_FORMAT,
                   "unpack it");
}

static void nesting_and_instancing_have_limits(void **state) {
    const Task *task = *state;
    assert_int_equal(must_read(task, nested_package(task, MAX_3MF_NESTING, 1)).triangles_read, 12);
    assert_refused(task, nested_package(task, MAX_3MF_NESTING + 1, 1), OC_ERROR_LIMIT, "components nest");
    assert_refused(task, nested_package(task, 3, 100), OC_ERROR_LIMIT, "triangles");
    assert_refused(task, nested_package(task, 40, 2), OC_ERROR_LIMIT, "instances");
    Buffer deep = {0};
    for (int i = 0; i <= MAX_3MF_NESTING; i++) buffer_print(task->arena, &deep, "<a>");
    assert_refused(task, package_of(task, buffer_bytes(deep)), OC_ERROR_LIMIT, "elements nest");
}

// Changes the unpacked size of a package's only file, in its own header and in the directory.
static Bytes with_stated_size(const Task *task, Bytes file, uint32_t size) {
    char *bytes = COPY(task->arena, char, file.at, file.size), *directory = bytes + file.size - 4;
    while (memcmp(directory, "PK\1\2", 4) != 0) directory--;
    for (int i = 0; i < 4; i++) bytes[22 + i] = directory[24 + i] = (char)(size >> 8 * i);
    return (Bytes){bytes, file.size};
}

static void unpacked_size_has_limits_and_is_not_taken_on_trust(void **state) {
    const Task *task = *state;
    Bytes file = package(task, "", ITEM("1"));
    assert_refused(task, with_stated_size(task, file, MAX_MODEL_BYTES + 1), OC_ERROR_LIMIT, "MiB");
    assert_refused(task, with_stated_size(task, file, MAX_3MF_FREELY_PACKED + 1), OC_ERROR_LIMIT, "times its size");
    assert_refused(task, with_stated_size(task, file, 100), OC_ERROR_FORMAT, "more than the archive states");
    size_t size = 2 * (size_t)MAX_3MF_TAG_BYTES;
    char *endless = memset(NEW(task->arena, char, size), 'a', size);
    endless[0] = '<';
    assert_refused(task, package_of(task, (Bytes){endless, size}), OC_ERROR_LIMIT, "XML tag");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(units_become_millimetres_in_shifts_too),       TEST(component_is_moved_before_its_item_is_turned),
        TEST(external_part_has_its_own_ids_and_unit),       TEST(foreign_markup_and_wide_text_make_no_difference),
        TEST(modifiers_and_unprintable_items_are_left_out), TEST(each_fault_in_a_package_is_named),
        TEST(nesting_and_instancing_have_limits),           TEST(unpacked_size_has_limits_and_is_not_taken_on_trust),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
