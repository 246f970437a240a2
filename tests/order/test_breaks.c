// Each break names its cause, and its figure is the one that removes it.
#include "support/beads.h"
#include "support/harness.h"
#include "support/rims.h"
#include "support/solids.h"

#include <string.h>

static Breaks breaks_of(const Task *task, const Mesh *mesh, Settings rig) { return planned(task, mesh, &rig).breaks; }

static Break only_break(const Task *task, const Mesh *mesh, Settings rig, const char *cause) {
    Breaks breaks = breaks_of(task, mesh, rig);
    assert_int_equal(breaks.count, 1);
    assert_string_equal(breaks.at[0].cause, cause);
    return breaks.at[0];
}

static Mesh twin_tubes(const Task *task, double apart, double height) {
    Mesh left = upright_tube(task, 100, 20, 20, height), right = upright_tube(task, 100 + apart, 20, 20, height);
    return shape_union(task, &left, &right);
}

static void one_path_has_no_break(void **state) {
    Mesh tube = upright_tube(*state, 100, 20, 20, 30);
    assert_int_equal(breaks_of(*state, &tube, clay_rig()).count, 0);
}

static void a_second_tube_is_a_separate_part(void **state) {
    Mesh mesh = twin_tubes(*state, 60, 30);
    only_break(*state, &mesh, clay_rig(), "part");
}

static void a_fork_is_a_branch(void **state) {
    Mesh mesh = forked_tube(*state);
    only_break(*state, &mesh, clay_rig(), "branch");
}

static Vec3 gate_point(double u, double v, const void *data) {
    double second_foot = *(const double *)data, foot = u < 0.2 ? 0 : u > 0.8 ? second_foot : 40;
    return (Vec3){100 * u, 0, mix(foot, 60, v)};
}

static void the_second_leg_of_a_gate_is_a_foot_or_else_starts_in_mid_air(void **state) {
    Mesh standing = shape_sheet(*state, gate_point, &(double){0}, 25, 4);
    Mesh hanging = shape_sheet(*state, gate_point, &(double){10}, 25, 4);
    only_break(*state, &standing, clay_rig(), "foot");
    assert_near(only_break(*state, &hanging, clay_rig(), "mid_air").start.z, 11, 1e-6);
}

// The easier flank climbs 20 mm in 20.
static void a_steep_rim_is_too_steep_by_its_angle_less_the_limit(void **state) {
    const Vec3 rim[] = {{-20, 0, 70}, {0, 0, 50}, {10, 0, 80}, {20, 0, 80}};
    Mesh mesh = wall_under(*state, rim, COUNT_OF(rim));
    Settings rig = clay_rig();
    Break steep = only_break(*state, &mesh, rig, "steep_rim");
    assert_near(steep.amount, 45 - 30, 0.1);
    assert_string_equal(steep.unit, "°");
    assert_non_null(strstr(steep.message, "At X 235, Y 185, Z 50.0"));
    rig.slope_limit += steep.amount;
    assert_int_equal(breaks_of(*state, &mesh, rig).count, 0);
}

static void a_gentle_dip_names_the_nozzle_or_the_flat_layers(void **state) {
    const Vec3 rim[] = {{0, 0, 80}, {50, 0, 60}, {100, 0, 80}};
    Mesh mesh = wall_under(*state, rim, COUNT_OF(rim));
    Settings rig = clay_rig();
    rig.nozzle_length = 15;
    Break deep = only_break(*state, &mesh, rig, "deep_rim");
    assert_near(deep.amount, 20 - 15, rig.rim_easing);
    rig.nozzle_length += deep.amount;
    assert_int_equal(breaks_of(*state, &mesh, rig).count, 0);
    rig = clay_rig();
    rig.curved_layers = false;
    only_break(*state, &mesh, rig, "flat_layers");
}

// To finish one 100 mm tube before the other's first layer, at 1 mm, the nozzle must be 99 mm long.
static void a_short_nozzle_is_short_by_what_would_finish_the_arm(void **state) {
    Mesh mesh = twin_tubes(*state, 60, 100);
    Settings rig = clay_rig();
    Breaks breaks = breaks_of(*state, &mesh, rig);
    assert_int_equal(breaks.count, 2);
    assert_string_equal(breaks.at[1].cause, "short_nozzle");
    assert_near(breaks.at[1].amount, 99 - 90, 1e-6);
    rig.nozzle_length += breaks.at[1].amount;
    only_break(*state, &mesh, rig, "part");
}

static void beyond_a_small_carriage_it_is_the_gantry_that_is_too_low(void **state) {
    Mesh mesh = twin_tubes(*state, 100, 60);
    Settings rig = clay_rig();
    rig.nozzle_length = 10, rig.carriage_radius = 20, rig.gantry_height = 50;
    Breaks breaks = breaks_of(*state, &mesh, rig);
    assert_int_equal(breaks.count, 2);
    assert_string_equal(breaks.at[1].cause, "gantry");
    assert_near(breaks.at[1].amount, 59 - 50, 1e-6);
}

// The walls are 10 mm apart, and a body of radius 12 must clear half a bead: 15 mm.
static void close_arms_lack_the_room_that_the_body_needs(void **state) {
    Mesh mesh = twin_tubes(*state, 50, 20);
    Settings rig = clay_rig();
    rig.nozzle_body_radius = 12, rig.nozzle_cone_height = 8;
    Breaks breaks = breaks_of(*state, &mesh, rig);
    assert_true(breaks.count >= 2);
    assert_string_equal(breaks.at[1].cause, "close_arms");
    assert_near(breaks.at[1].amount, 15 - 10, 0.15);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(one_path_has_no_break),
        TEST(a_second_tube_is_a_separate_part),
        TEST(a_fork_is_a_branch),
        TEST(the_second_leg_of_a_gate_is_a_foot_or_else_starts_in_mid_air),
        TEST(a_steep_rim_is_too_steep_by_its_angle_less_the_limit),
        TEST(a_gentle_dip_names_the_nozzle_or_the_flat_layers),
        TEST(a_short_nozzle_is_short_by_what_would_finish_the_arm),
        TEST(beyond_a_small_carriage_it_is_the_gantry_that_is_too_low),
        TEST(close_arms_lack_the_room_that_the_body_needs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
