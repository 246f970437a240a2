// Cutting a model into parts that each print.
#include "shapes.h"
#include "support/prints.h"
#include "support/shell.h"
#include "support/solids.h"

#include "geometry/cut.h"
#include "place/survey.h"
#include "split/split.h"

static double total_area(const Meshes *parts) {
    double area = 0;
    for (int i = 0; i < parts->count; i++) area += mesh_area(&parts->at[i]);
    return area;
}

static void any_cut_keeps_the_whole_surface_and_each_part_to_one_side(void **state) {
    Mesh ball = hollow_ball(*state, 50);
    uint64_t seed = 3;
    for (int i = 0; i < 20; i++) {
        Plane plane = {sphere_direction(i, 20), random_between(&seed, -40, 40)};
        Cut cut = cut_mesh(*state, &ball, plane);
        assert_int_equal(cut.parts.count, 2);
        assert_near(total_area(&cut.parts) / mesh_area(&ball), 1, 1e-9);
        for (int side = 0; side < 2; side++)
            for (int v = 0; v < cut.parts.at[side].vertex_count; v++) {
                double above = vec_dot(cut.parts.at[side].vertices[v], plane.normal) - plane.offset;
                assert_between(side ? above : -above, -0.01, 100);
            }
    }
}

static void cut_above_a_fork_frees_each_arm(void **state) {
    Mesh fork = forked_tube(*state);
    assert_int_equal(cut_mesh(*state, &fork, (Plane){{0, 0, 1}, 70}).parts.count, 3);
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
        assert_between(plan.supports.blocked_mm, 0, 6 * settings.bead_width);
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
        TEST(any_cut_keeps_the_whole_surface_and_each_part_to_one_side),
        TEST(cut_above_a_fork_frees_each_arm),
        TEST(model_that_prints_stays_whole),
        TEST(tube_too_tall_is_cut_level_into_two_rings),
        TEST(ball_is_cut_in_two),
        TEST(model_that_needs_too_many_parts_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
