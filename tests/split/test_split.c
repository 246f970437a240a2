// Cutting a model into parts that each print.
#include "gallery.h"
#include "shapes.h"
#include "support/printers.h"
#include "support/prints.h"
#include "support/shell.h"
#include "support/solids.h"

#include "geometry/subdivide.h"
#include "place/survey.h"
#include "split/split.h"

static void any_plane_divides_a_mesh_without_changing_or_opening_it(void **state) {
    const Task *task = *state;
    Mesh ball = hollow_ball(task, 50);
    uint64_t seed = 3;
    for (int i = 0; i < 20; i++) {
        Plane plane = {sphere_direction(i, 20), random_between(&seed, -40, 40)};
        Mesh divided = subdivide_at_plane(task->arena, &ball, plane, 1e-6);
        assert_near(mesh_area(&divided) / mesh_area(&ball), 1, 1e-9);
        for (int edge = 0; edge < 3 * divided.triangle_count; edge++) {
            double from = height_above(plane, corner_point(&divided, edge));
            assert_true(from * height_above(plane, corner_point(&divided, next_corner(edge))) > -1e-4);
            assert_int_equal(divided.across[divided.across[edge]], edge);
        }
    }
}

static void long_edges_are_halved_until_none_is_left(void **state) {
    const Task *task = *state;
    Mesh tube = plain_tube(task, 30, 20, 50), fine = subdivide_long_edges(task->arena, &tube, 4, 100000);
    assert_near(mesh_area(&fine) / mesh_area(&tube), 1, 1e-9);
    for (int edge = 0; edge < 3 * fine.triangle_count; edge++) assert_between(edge_length(&fine, edge), 0, 4);
}

// Also checks that the parts are the whole surface, and that each lies on the bed and slices with nothing blocked.
static Split split_and_check(const Task *task, const Mesh *model, Settings settings) {
    Split split;
    assert_ok(task, split_model(task, model, &settings, &split));
    double area = 0, whole = mesh_area(model) * square(settings.scale);
    settings.supports = true, settings.scale = 1;
    for (const SplitPart *part = split.parts.at; part < split.parts.at + split.parts.count; part++) {
        Mesh placed = mesh_moved(task->arena, &part->mesh, &part->onto);
        assert_near(mesh_box(&placed).lo.z, 0, 1e-9);
        Plan plan = planned(task, &placed, &settings);
        assert_between(plan.supports.hanging_mm, 0, 6 * settings.bead_width);
        assert_false(has_warning(&plan, "toppling"));
        area += mesh_area(&placed);
    }
    assert_near(area / whole, 1, 1e-6);
    return split;
}

static void model_that_prints_stays_whole(void **state) {
    Mesh tube = plain_tube(*state, 30, 40, 60);
    Split split = split_and_check(*state, &tube, clay_rig());
    assert_int_equal(split.parts.count, 1);
    assert_int_equal(split.seams.count, 0);
}

static void tube_too_tall_is_cut_level_into_two_rings(void **state) {
    Mesh tube = plain_tube(*state, 20, 20, 80);
    Settings settings = clay_rig();
    settings.scale = 2, settings.bed_x = settings.bed_y = 100, settings.bed_z = 110;
    Split split = split_and_check(*state, &tube, settings);
    assert_int_equal(split.parts.count, 2);
    assert_int_equal(split.seams.count, 1);
    assert_near(split.seams.at[0].length_mm, 2 * PI * 40, 0.1);
    assert_near(mesh_box(&split.parts.at[0].mesh).hi.z, split.seams.at[0].centre.z, 1e-6);
    assert_int_equal(split.parts.at[0].proof.paths + split.parts.at[1].proof.paths, 2);
}

static void ball_is_cut_in_two(void **state) {
    Mesh ball = hollow_ball(*state, 80);
    assert_int_equal(split_and_check(*state, &ball, clay_rig()).parts.count, 2);
}

static void ball_for_a_short_nozzle_and_soft_clay_needs_few_parts_and_no_ribbon(void **state) {
    Mesh ball = hollow_ball(*state, 30);
    Settings settings = clay_rig();
    settings.bead_width = settings.nozzle_diameter = 3, settings.overhang_limit = 0.3, settings.base_layers = 3;
    settings.max_layer_height = 1.6, settings.longest_connection = 3;
    settings.nozzle_length = 15, settings.nozzle_body_radius = 8, settings.nozzle_cone_height = 10;
    Split split = split_and_check(*state, &ball, settings);
    assert_in_range(split.parts.count, 2, 3);
    for (const SplitPart *part = split.parts.at; part < split.parts.at + split.parts.count; part++)
        assert_between(box_size(moved_box(part->mesh.vertices, part->mesh.vertex_count, &part->onto)).z, 10, 60);
}

static void ring_that_stands_on_its_seam_is_to_have_no_base(void **state) {
    Mesh tube = plain_tube(*state, 25, 25, 100);
    Settings settings = clay_rig();
    settings.bed_x = settings.bed_y = settings.bed_z = 70, settings.base_layers = 2;
    Split split = split_and_check(*state, &tube, settings);
    assert_int_equal(split.parts.count, 2);
    assert_true(split.parts.at[0].proof.has_base && !split.parts.at[0].omits_base);
    assert_true(!split.parts.at[1].proof.has_base && split.parts.at[1].omits_base);
}

static void parts_are_written_at_the_fired_size_and_fit_at_the_wet_one(void **state) {
    Mesh tube = plain_tube(*state, 20, 20, 64); // 80 when wet
    Settings settings = clay_rig();
    settings.bed_x = settings.bed_y = 62, settings.bed_z = 75, settings.shrinkage = 20;
    assert_int_equal(split_and_check(*state, &tube, settings).parts.count, 2);
}

static void pauses_and_resuming_of_one_print_do_not_change_the_parts(void **state) {
    Mesh tube = plain_tube(*state, 20, 20, 80);
    Settings settings = clay_rig();
    settings.bed_x = settings.bed_y = settings.bed_z = 60, settings.pause_at = "70", settings.resume_at = 65;
    Split split;
    assert_ok(*state, split_model(*state, &tube, &settings, &split));
    assert_int_equal(split.parts.count, 2);
    assert_near((split.parts.at[0].proof.volume_mm3 + split.parts.at[1].proof.volume_mm3) / (2 * PI * 20 * 80 * 6), 1,
                0.1);
}

static void figure_on_a_real_printer_needs_few_parts_and_no_ribbon(void **state) {
    const Task *task = *state;
    Mesh bear = gallery_find("figure")->build(task, 0.5);
    Settings settings = opened_printer(task, "eazao-zero");
    settings.scale = 70 / box_size(mesh_box(&bear)).z;
    Split split = split_and_check(task, &bear, settings);
    assert_in_range(split.parts.count, 2, 6);
    for (const SplitPart *part = split.parts.at; part < split.parts.at + split.parts.count; part++) {
        Vec3 size = box_size(moved_box(part->mesh.vertices, part->mesh.vertex_count, &part->onto));
        assert_true(min(size.x, min(size.y, size.z)) >= 10);
    }
}

static void model_that_needs_too_many_parts_is_refused(void **state) {
    const Task *task = *state;
    Mesh tube = plain_tube(task, 30, 30, 60);
    Settings settings = clay_rig();
    settings.scale = 1000;
    Split split;
    assert_int_equal(split_model(task, &tube, &settings, &split), OC_ERROR_UNPRINTABLE);
    assert_mentions(task->journal->error, "--scale");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(any_plane_divides_a_mesh_without_changing_or_opening_it),
        TEST(long_edges_are_halved_until_none_is_left),
        TEST(model_that_prints_stays_whole),
        TEST(tube_too_tall_is_cut_level_into_two_rings),
        TEST(ball_is_cut_in_two),
        TEST(ball_for_a_short_nozzle_and_soft_clay_needs_few_parts_and_no_ribbon),
        TEST(ring_that_stands_on_its_seam_is_to_have_no_base),
        TEST(parts_are_written_at_the_fired_size_and_fit_at_the_wet_one),
        TEST(pauses_and_resuming_of_one_print_do_not_change_the_parts),
        TEST(figure_on_a_real_printer_needs_few_parts_and_no_ribbon),
        TEST(model_that_needs_too_many_parts_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
