// The search for the best way up.
#include "shapes.h"
#include "support/prints.h"
#include "support/shell.h"

#include "geometry/turn.h"

static Settings searching(Settings rig) {
    rig.up = UP_AUTO;
    return rig;
}

static Mesh turned(const Task *task, const Mesh *mesh, double about_x, double about_z) {
    Transform first = turn_about(0, about_x), second = turn_about(2, about_z), turn = transform_then(&first, &second);
    return mesh_moved(task->arena, mesh, &turn);
}

static void tube_at_any_angle_is_stood_exactly_on_a_rim(void **state) {
    Mesh upright = plain_tube(*state, 30, 20, 50);
    Settings settings = searching(clay_rig());
    uint64_t seed = 5;
    for (int i = 0; i < 4; i++) {
        Mesh tube = turned(*state, &upright, random_between(&seed, 20, 160), random_between(&seed, 0, 360));
        Plan plan = planned(*state, &tube, &settings);
        assert_near(plan.placement.size.z, 50, 1e-3);
        assert_int_equal(plan.replay.paths, 1);
        assert_near(plan.supports.overhang_mm, 0, 0);
    }
}

static void model_stays_as_it_is_when_that_is_as_good(void **state) {
    Mesh tube = plain_tube(*state, 20, 30, 50); // upside down it would have the longer first layer
    Settings settings = searching(clay_rig());
    Plan plan = planned(*state, &tube, &settings);
    const Orientations *ways = &plan.placement.orientations;
    assert_near(vec_distance(ways->at[0].up, (Vec3){0, 0, 1}) + vec_length(ways->at[0].rotate), 0, 0);
    assert_between(ways->count, 2, 4);
    assert_near(ways->at[1].up.z, -1, 1e-9);
}

static void bowl_is_turned_onto_its_floor_to_save_the_support(void **state) {
    const double profile[][2] = {{45, 0}, {40, 30}, {30, 34}, {0, 35}};
    Mesh bowl = shape_lathe(*state, profile, COUNT_OF(profile), 64);
    Settings settings = searching(clay_rig());
    Plan plan = planned(*state, &bowl, &settings);
    const Orientations *ways = &plan.placement.orientations;
    assert_true(ways->at[0].feasible);
    assert_between(ways->at[0].support_mm3, 0, 0.1 * PI * 30 * 30 * 34);
    assert_between(ways->at[0].up.z, -1, 0);
}

static void listed_angles_give_the_same_placement(void **state) {
    Mesh upright = plain_tube(*state, 30, 20, 50), tube = turned(*state, &upright, 70, 33);
    Settings settings = searching(clay_rig());
    Plan found = planned(*state, &tube, &settings);
    Vec3 angles = found.placement.orientations.at[0].rotate;
    settings.up = UP_Z, settings.rotate_x = angles.x, settings.rotate_y = angles.y, settings.rotate_z = angles.z;
    Plan asked = planned(*state, &tube, &settings);
    for (int v = 0; v < tube.vertex_count; v++)
        assert_near(vec_distance(found.placement.mesh.vertices[v], asked.placement.mesh.vertices[v]), 0, 1e-6);
}

static void tube_too_long_for_the_bed_is_stood_up(void **state) {
    Mesh upright = plain_tube(*state, 40, 40, 200), tube = turned(*state, &upright, 90, 0);
    Settings settings = searching(clay_rig());
    settings.bed_x = settings.bed_y = 120;
    assert_near(planned(*state, &tube, &settings).placement.size.z, 200, 1e-3);
}

// No support reaches the top of the ledge, whichever way up it is.
static void pot_with_a_small_overhang_stays_on_its_foot(void **state) {
    const double profile[][2] = {{30, 0}, {30, 40}, {36, 41}, {30, 42}, {30, 90}};
    Mesh pot = shape_lathe(*state, profile, COUNT_OF(profile), 48);
    Settings settings = searching(clay_rig());
    Plan plan = planned(*state, &pot, &settings);
    assert_near(plan.placement.orientations.at[0].up.z, 1, 0);
    for (int i = 1; i < plan.placement.orientations.count; i++)
        assert_between(plan.placement.orientations.at[i].up.z, -1, cos(radians(15)));
}

static void ball_has_no_feasible_way_up(void **state) {
    Mesh ball = hollow_ball(*state, 80);
    Settings settings = searching(clay_rig());
    Plan plan = planned(*state, &ball, &settings);
    assert_false(plan.placement.orientations.at[0].feasible);
    assert_mentions(warning_text(&plan, "no_orientation"), "onecoil split");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(tube_at_any_angle_is_stood_exactly_on_a_rim),
        TEST(model_stays_as_it_is_when_that_is_as_good),
        TEST(bowl_is_turned_onto_its_floor_to_save_the_support),
        TEST(listed_angles_give_the_same_placement),
        TEST(tube_too_long_for_the_bed_is_stood_up),
        TEST(pot_with_a_small_overhang_stays_on_its_foot),
        TEST(ball_has_no_feasible_way_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
