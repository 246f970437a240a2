// Slicers' 3MF projects: negative parts, modifiers, plates and extensions.
#include "geometry/turn.h"
#include "support/reading.h"

#define AT(x, y, z) " transform=\"1 0 0 0 1 0 0 0 1 " #x " " #y " " #z "\""
#define FACT(key, value) "<metadata key=\"" key "\" value=\"" value "\"/>"
#define ON_PLATE(object, copy)                                                                                         \
    "<model_instance>" FACT("object_id", object) FACT("instance_id", copy) "</model_instance>"

static const char *const BAMBU = "Metadata/model_settings.config", *const PRUSA = "Metadata/Slic3r_PE_model.config";

static Mesh moved(const Task *task, Mesh mesh, Transform transform) {
    mesh.vertices = COPY(task->arena, Vec3, mesh.vertices, mesh.vertex_count);
    for (int v = 0; v < mesh.vertex_count; v++) mesh.vertices[v] = transform_point(&transform, mesh.vertices[v]);
    return mesh;
}

static Mesh block(const Task *task, Vec3 lo, Vec3 hi) {
    return moved(task, box_mesh(task, vec_sub(hi, lo)), transform_shifted(transform_identity(), lo));
}

static Mesh cube(const Task *task) { return box_mesh(task, (Vec3){10, 10, 10}); }

// The meshes are objects 1, 2 and so on.
static Bytes project(const Task *task, const Mesh *meshes, int count, const char *more, const char *items,
                     const char *file, const char *content) {
    Buffer objects = {0};
    for (int i = 0; i < count; i++)
        buffer_print(task->arena, &objects, "<object id=\"%d\">%s</object>", i + 1, mesh_xml(task->arena, &meshes[i]));
    buffer_print(task->arena, &objects, "%s", more);
    ZipEntry entries[] = {{"3D/3dmodel.model", model_xml(task->arena, "millimeter", objects.at, items)},
                          {file, text_bytes(content)}};
    return zip_file(task->arena, entries, file ? 2 : 1, true);
}

// The first `solids` of the meshes are parts, and the others negative parts.
static Bytes with_negatives(const Task *task, const Mesh *meshes, int solids, int count) {
    Buffer group = {0}, list = {0};
    buffer_print(task->arena, &group, "<object id=\"99\"><components>");
    buffer_print(task->arena, &list, "<config><object id=\"99\">");
    for (int i = 0; i < count; i++) {
        buffer_print(task->arena, &group, "<component objectid=\"%d\"/>", i + 1);
        buffer_print(task->arena, &list, "<part id=\"%d\" subtype=\"%s_part\"/>", i + 1,
                     i < solids ? "normal" : "negative");
    }
    buffer_print(task->arena, &group, "</components></object>");
    buffer_print(task->arena, &list, "</object></config>");
    return project(task, meshes, count, group.at, "<item objectid=\"99\"/>", BAMBU, list.at);
}

static double closed_volume(const Mesh *mesh) {
    double volume = 0;
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) assert_true(mesh->across[edge] >= 0);
    for (int t = 0; t < mesh->triangle_count; t++)
        volume += vec_dot(corner_point(mesh, 3 * t), triangle_normal(mesh, t)) / 6;
    return volume;
}

static void assert_left(const Task *task, const Mesh *meshes, int solids, int count, double volume, double area) {
    const Model model = must_read(task, with_negatives(task, meshes, solids, count));
    assert_near(closed_volume(&model.mesh), volume, 0.02);
    assert_near(mesh_area(&model.mesh), area, 0.02);
}

static const Notice *notice_of(const Task *task, const char *code) {
    for (int i = task->journal->notices.count - 1; i >= 0; i--)
        if (strcmp(task->journal->notices.at[i].code, code) == 0) return &task->journal->notices.at[i];
    fail_msg("there is no notice %s", code);
    return NULL;
}

static void negative_part_that_is_flush_with_the_faces_cuts_through(void **state) {
    const Task *task = *state;
    const Mesh top[] = {cube(task), block(task, (Vec3){0, 0, 6}, (Vec3){10, 10, 10})};
    assert_left(task, top, 1, 2, 600, 440);
    assert_near(box_size(must_read(task, with_negatives(task, top, 1, 2)).box_read).z, 6, 1e-4);
    const Mesh hole[] = {cube(task), block(task, (Vec3){6, 1, 0}, (Vec3){8, 3, 10})};
    assert_left(task, hole, 1, 2, 960, 600 - 8 + 80);
}

static void many_holes_in_one_face_and_holes_that_overlap_are_all_cut(void **state) {
    const Task *task = *state;
    Mesh meshes[17] = {cube(task)};
    for (int i = 0; i < 16; i++) {
        const int column = i % 4, row = i / 4;
        const Vec3 corner = {1 + 2 * column, 1.5 + 2 * row, -1};
        meshes[1 + i] = block(task, corner, vec_add(corner, (Vec3){1, 1, 12}));
    }
    assert_left(task, meshes, 1, 17, 1000 - 160, 600 - 32 + 16 * 40);
    const Mesh cross[] = {cube(task), block(task, (Vec3){4, 0, 8}, (Vec3){6, 10, 10}),
                          block(task, (Vec3){0, 4, 8}, (Vec3){10, 6, 10})};
    assert_left(task, cross, 1, 3, 1000 - 72, 600 - 16 + 64);
}

static void negative_part_within_leaves_a_cavity_that_another_can_open(void **state) {
    const Task *task = *state;
    const Mesh meshes[] = {cube(task), block(task, (Vec3){2, 2, 2}, (Vec3){8, 8, 8}),
                           block(task, (Vec3){4, 4, 5}, (Vec3){6, 6, 11})};
    assert_left(task, meshes, 1, 2, 1000 - 216, 600 + 216);
    assert_left(task, meshes, 1, 3, 1000 - 216 - 8, 600 + 216 - 8 + 16);
    const Mesh hollow[] = {must_read(task, with_negatives(task, meshes, 1, 2)).mesh, meshes[2]};
    assert_left(task, hollow, 1, 2, 1000 - 216 - 8, 600 + 216 - 8 + 16);
}

static void parts_that_overlap_are_each_cut(void **state) {
    const Task *task = *state;
    const Mesh meshes[] = {cube(task), block(task, (Vec3){5, 5, 0}, (Vec3){15, 15, 10}),
                           block(task, (Vec3){-1, -1, 5}, (Vec3){16, 16, 11})};
    assert_left(task, meshes, 2, 3, 2 * 500, 2 * 400);
}

// Any plane through a cube's middle halves it.
static void negative_part_at_any_angle_leaves_a_closed_half(void **state) {
    const Task *task = *state;
    uint64_t seed = 5;
    for (int i = 0; i < 60; i++) {
        const double step = i % 2 ? 45 : 0.001; // round angles pass through corners and along edges
        const Transform tilt = turn_about(0, step * round(random_between(&seed, 0, 360) / step));
        const Transform spin = turn_about(2, step * round(random_between(&seed, 0, 360) / step));
        const Mesh half_space = block(task, (Vec3){-20, -20, 0}, (Vec3){20, 20, 20});
        const Mesh meshes[] = {
            cube(task), moved(task, half_space, transform_shifted(transform_then(&tilt, &spin), (Vec3){5, 5, 5}))};
        const Model model = must_read(task, with_negatives(task, meshes, 1, 2));
        assert_near(closed_volume(&model.mesh), 500, 0.02);
    }
}

static void open_surface_only_loses_what_lies_within(void **state) {
    const Task *task = *state;
    Vec3 corners[] = {{0, 0, 0}, {10, 0, 0}, {10, 0, 10}, {0, 0, 10}};
    const Mesh meshes[] = {{corners, (int[]){0, 1, 2, 0, 2, 3}, NULL, 4, 2},
                           block(task, (Vec3){2, -1, 3}, (Vec3){5, 1, 7})};
    const Model model = must_read(task, with_negatives(task, meshes, 1, 2));
    assert_near(mesh_area(&model.mesh), 100 - 12, 0.01);
}

// Triangles on a coarse lattice cross, touch and lie in one plane all the time.
static void tangles_are_cut_or_refused_by_name(void **state) {
    const Task *task = *state;
    uint64_t seed = 11;
    for (int i = 0; i < 150; i++) {
        Mesh meshes[] = {cube(task), cube(task), cube(task)};
        for (int m = 0; m < COUNT_OF(meshes); m++) {
            meshes[m].triangle_count -= (int)random_between(&seed, 0, 3);
            for (Vec3 *p = meshes[m].vertices; p < meshes[m].vertices + 8; p++)
                *p = (Vec3){floor(random_between(&seed, 0, 4)), floor(random_between(&seed, 0, 4)),
                            floor(random_between(&seed, 0, 4))};
        }
        Model model;
        if (try_to_read(task, with_negatives(task, meshes, 1, 3), &model) != OC_OK) {
            assert_non_null(strstr(task->journal->error, "negative parts"));
            continue;
        }
        assert_between(model.box_read.lo.x, -0.01, model.box_read.hi.x);
        assert_between(model.box_read.hi.z, model.box_read.lo.z, 3.01);
    }
}

static void project_with_nothing_left_is_refused(void **state) {
    const Mesh meshes[] = {cube(*state), cube(*state)};
    assert_refused(*state, with_negatives(*state, meshes, 1, 2), OC_ERROR_FORMAT, "cut all of it away");
}

static void prusa_volumes_cut_only_their_own_object(void **state) {
    const Task *task = *state;
    const Mesh parts[] = {cube(task), block(task, (Vec3){-1, -1, 4}, (Vec3){40, 11, 11})};
    Mesh meshes[] = {{NEW(task->arena, Vec3, 16), NEW(task->arena, int, 72), NULL, 16, 24}, cube(task)};
    for (int v = 0; v < 16; v++) meshes[0].vertices[v] = parts[v / 8].vertices[v % 8];
    for (int c = 0; c < 72; c++) meshes[0].corners[c] = parts[c / 36].corners[c % 36] + c / 36 * 8;
    const char *const facts[] = {FACT("volume_type", "NegativeVolume"), FACT("modifier", "1"),
                                 FACT("modifier", "1") FACT("volume_type", "SupportEnforcer")};
    for (int i = 0; i < COUNT_OF(facts); i++) {
        Buffer list = {0};
        buffer_print(task->arena, &list,
                     "<config><object id=\"1\"><volume firstid=\"0\" lastid=\"11\"/>"
                     "<volume firstid=\"12\" lastid=\"23\">%s</volume></object></config>",
                     facts[i]);
        const Model model =
            must_read(task, project(task, meshes, 2, "", "<item objectid=\"1\"/><item objectid=\"2\"" AT(20, 0, 0) "/>",
                                    PRUSA, list.at));
        assert_near(closed_volume(&model.mesh), 1000 + (i ? 1000 : 400), 0.02);
        assert_int_equal(model.left_out, 1);
    }
}

static void modifier_that_shares_the_mesh_of_a_part_is_left_out(void **state) {
    const Task *task = *state;
    const Mesh mesh = cube(task);
    const char *group = "<object id=\"2\"><components><component objectid=\"1\"" AT(
        50, 0, 0) "/>"
                  "<component objectid=\"1\"/></components></object>";
    const Model model =
        must_read(task, project(task, &mesh, 1, group, "<item objectid=\"2\"/>", BAMBU,
                                "<config><object id=\"2\"><part id=\"1\" subtype=\"modifier_part\"/><part id=\"1\" "
                                "subtype=\"normal_part\"/></object></config>"));
    assert_near(model.box_read.hi.x, 10, 0);
}

static void cura_modifiers_and_support_objects_are_left_out(void **state) {
    const Task *task = *state;
    const Mesh mesh = cube(task);
    static const char *const OPENINGS[] = {
        "><metadatagroup><metadata name=\"cura:infill_mesh\">False</metadata><metadata "
        "name=\"cura:drop\">True</metadata></metadatagroup>",
        "><metadatagroup><metadata name=\"cura:anti_overhang_mesh\">\n True </metadata></metadatagroup>",
        "><metadatagroup><metadata name=\"cutting_mesh\">true</metadata></metadatagroup>", " type=\"support\">"};
    for (int i = 0; i < COUNT_OF(OPENINGS); i++) {
        Buffer other = {0};
        buffer_print(task->arena, &other, "<object id=\"2\"%s%s</object>", OPENINGS[i], mesh_xml(task->arena, &mesh));
        const Bytes file =
            project(task, &mesh, 1, other.at, "<item objectid=\"1\"/><item objectid=\"2\"" AT(20, 0, 0) "/>", NULL, "");
        assert_size(must_read(task, file), (Vec3){i ? 10 : 30, 10, 10});
    }
}

static void plate_is_chosen_by_number_and_the_first_comes_with_a_warning(void **state) {
    const Task *task = *state;
    const Mesh meshes[] = {cube(task), box_mesh(task, (Vec3){5, 5, 5})};
    const Model model = must_read(
        task, project(task, meshes, 2, "",
                      "<item objectid=\"1\"" AT(300, 0, 0) "/><item objectid=\"2\"/><item objectid=\"1\"" AT(
                          20, 0, 0) "/><item objectid=\"2\"" AT(-90, 0, 0) "/>",
                      BAMBU,
                      "<config><plate>" FACT("plater_id", "1") ON_PLATE("1", "1") ON_PLATE(
                          "2", "0") "</plate><plate>" FACT("plater_id", "2") "</plate><plate>" FACT("plater_id", "3")
                          FACT("plater_name", "Lid") ON_PLATE("1", "0") "</plate></config>"));
    const Mesh *mesh;
    assert_ok(task, model_plate(task, &model, 0, &mesh));
    assert_near(box_size(mesh_box(mesh)).x, 30, 0);
    assert_int_equal(notice_of(task, "plate_chosen")->severity, SEVERITY_WARNING);
    assert_string_equal(notice_of(task, "plate_chosen")->remedies.at[0].changes, "plate=3");
    assert_non_null(strstr(notice_of(task, "off_plate")->message, "1 object "));
    assert_ok(task, model_plate(task, &model, 3, &mesh));
    assert_near(mesh_box(mesh).lo.x, 300, 0);
    assert_int_equal(notice_of(task, "plate_chosen")->severity, SEVERITY_INFO);
    assert_int_equal(model_plate(task, &model, 2, &mesh), OC_ERROR_USAGE);
    assert_non_null(strstr(task->journal->error, "1, 3 \"Lid\""));
}

static void prusa_beds_are_plates_and_cut_off_what_is_sunk(void **state) {
    const Task *task = *state;
    const Mesh mesh = cube(task);
    const char *settings = "Metadata/Slic3r_PE.config", *bed = "; a = 1\r\n; bed_shape = 0x0,250x0,250x210,0x210\r\n";
    const Model model =
        must_read(task, project(task, &mesh, 1, "",
                                "<item objectid=\"1\"" AT(120, 400, 0) "/><item objectid=\"1\"" AT(120, 100, -3) "/>",
                                settings, bed));
    assert_int_equal(model.plates.count, 2);
    assert_int_equal(model.plates.at[1].number, 3);
    assert_near(closed_volume(&model.mesh), 700, 0.05);
    const Bytes beside = project(task, &mesh, 1, "", "<item objectid=\"1\"" AT(-400, 0, 0) "/>", settings, bed);
    assert_size(must_read(task, beside), (Vec3){10, 10, 10});
}

static void required_extension_is_refused_by_name_unless_it_is_known(void **state) {
    const Task *task = *state;
    const Mesh mesh = cube(task);
    for (int known = 0; known < 2; known++) {
        Buffer xml = {0};
        buffer_print(
            task->arena, &xml,
            "<model xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\" requiredextensions=\" p\" "
            "xmlns:p=\"http://schemas.microsoft.com/3dmanufacturing/%s\"><resources><object id=\"1\">%s</object>"
            "</resources><build><item objectid=\"1\"/></build></model>",
            known ? "production/2015/06" : "beamlattice/2017/02", mesh_xml(task->arena, &mesh));
        const Bytes file = zip_file(task->arena, &(ZipEntry){"3D/3dmodel.model", buffer_bytes(xml)}, 1, true);
        if (known)
            assert_size(must_read(task, file), (Vec3){10, 10, 10});
        else
            assert_refused(task, file, OC_ERROR_FORMAT, "beamlattice/2017/02");
    }
}

static void text_stl_that_ends_after_a_whole_facet_is_read_with_a_warning(void **state) {
    const Task *task = *state;
    const Mesh box = cube(task), *mesh;
    Bytes file = mesh_file(task, &box, FILE_TEXT_STL);
    file.size -= strlen("endsolid pot\n");
    const Model model = must_read(task, file);
    assert_ok(task, model_plate(task, &model, 0, &mesh));
    assert_int_equal(mesh->triangle_count, 12);
    assert_int_equal(notice_of(task, "file_cut_off")->severity, SEVERITY_WARNING);
    file.size -= strlen("endfacet\n");
    assert_refused(task, file, OC_ERROR_FORMAT, "cut off");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(negative_part_that_is_flush_with_the_faces_cuts_through),
        TEST(many_holes_in_one_face_and_holes_that_overlap_are_all_cut),
        TEST(negative_part_within_leaves_a_cavity_that_another_can_open),
        TEST(parts_that_overlap_are_each_cut),
        TEST(negative_part_at_any_angle_leaves_a_closed_half),
        TEST(open_surface_only_loses_what_lies_within),
        TEST(tangles_are_cut_or_refused_by_name),
        TEST(project_with_nothing_left_is_refused),
        TEST(prusa_volumes_cut_only_their_own_object),
        TEST(modifier_that_shares_the_mesh_of_a_part_is_left_out),
        TEST(cura_modifiers_and_support_objects_are_left_out),
        TEST(plate_is_chosen_by_number_and_the_first_comes_with_a_warning),
        TEST(prusa_beds_are_plates_and_cut_off_what_is_sunk),
        TEST(required_extension_is_refused_by_name_unless_it_is_known),
        TEST(text_stl_that_ends_after_a_whole_facet_is_read_with_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
