// How the nozzle's shape decides the count of paths.
#include "beads/textures.h"
#include "order/bound.h"
#include "support/harness.h"
#include "support/prints.h"
#include "support/solids.h"

static Route route_twins(const Task *task, const Settings *rig, double gap, double height) {
    Mesh left = upright_tube(task, 100, 15, 15, height), right = upright_tube(task, 130 + gap, 15, 15, height);
    Mesh twins = shape_union(task, &left, &right);
    return flat_route(task, &twins, rig);
}

// A tower can lead the other by `lead` layers, and so reach one layer further than that. The first path gets that
// far from the bed, each later one gets that far past the other tower, and the last finishes the lagging one.
static int paths_when_leading_by(int lead, int layers) { return (layers + lead) / (lead + 1) + 1; }

static void a_long_nozzle_finishes_one_tower_before_the_other(void **state) {
    Settings rig = clay_rig();
    assert_int_equal(route_twins(*state, &rig, 20, 80).cover.patch_count, 2);
}

static void a_short_nozzle_alternates_between_twin_towers(void **state) {
    Settings rig = clay_rig();
    rig.nozzle_length = 9;
    Cover cover = route_twins(*state, &rig, 20, 80).cover;
    assert_int_equal(cover.patch_count, paths_when_leading_by(9, 80));
    assert_int_equal(cover.lower_bound, cover.patch_count);
}

static void towers_beyond_the_carriage_are_held_back_by_the_gantry_alone(void **state) {
    Settings rig = clay_rig();
    rig.nozzle_length = 9, rig.carriage_radius = 30, rig.gantry_height = 39;
    assert_int_equal(route_twins(*state, &rig, 20, 80).cover.patch_count, paths_when_leading_by(9, 80));
    assert_int_equal(route_twins(*state, &rig, 40, 80).cover.patch_count, paths_when_leading_by(39, 80));
}

static void a_gantry_holds_back_only_the_towers_that_it_passes_over(void **state) {
    enum { ALONG_X = 1, ALONG_Y = 2 };
    Settings rig = clay_rig();
    rig.nozzle_length = 9, rig.carriage_radius = 30, rig.gantry_height = 19;
    rig.gantry_axis = ALONG_X;
    assert_int_equal(route_twins(*state, &rig, 40, 80).cover.patch_count, paths_when_leading_by(19, 80));
    rig.gantry_axis = ALONG_Y;
    assert_int_equal(route_twins(*state, &rig, 40, 80).cover.patch_count, 2);
    assert_int_equal(route_twins(*state, &rig, 20, 80).cover.patch_count, paths_when_leading_by(9, 80));
}

// Layers 0, 10 and 20 each need all twelve paths, and only one path can go on from one of them to the next.
static void cuts_bound_the_paths_of_many_towers(void **state) {
    Settings rig = clay_rig();
    rig.nozzle_length = 9;
    Mesh towers = row_of_tubes(*state, 12, 6, 30, 25);
    Route route = flat_route(*state, &towers, &rig);
    assert_int_equal(bound_by_cuts(((const Task *)*state)->arena, &route.graph), 3 * 11 + 1);
    assert_int_equal(route.cover.patch_count, 3 * 11 + 1);
}

// The texture needs room, which costs paths. Another toolpath on these layers could do without.
static void the_planners_margins_do_not_raise_the_bound(void **state) {
    Settings rig = clay_rig();
    Mesh twins = row_of_tubes(*state, 2, 15, 38, 30);
    rig.texture = TEXTURE_WEAVE;
    Plan plan = planned(*state, &twins, &rig);
    assert_true(plan.replay.paths > 2);
    assert_int_equal(plan.lower_bound, 2);
}

static void an_eased_start_with_more_flow_costs_no_path(void **state) {
    Settings rig = clay_rig();
    Mesh twins = row_of_tubes(*state, 2, 15, 38, 30);
    rig.ease_length = 10, rig.ease_start_flow = 3;
    assert_int_equal(planned(*state, &twins, &rig).replay.paths, 2);
}

static void towers_within_the_nozzles_body_keep_below_the_slope_limit(void **state) {
    Settings rig = fdm_rig();
    int lead = (int)(3 * tan(radians(35)) / 0.2);
    assert_int_equal(route_twins(*state, &rig, 3, 11).cover.patch_count, paths_when_leading_by(lead, 55));
}

static void a_steep_cone_lets_a_near_tower_lead_further(void **state) {
    Settings rig = fdm_rig();
    rig.nozzle_cone_height = 7;
    int lead = (int)((4.1 - 0.75 - 1) * 7 / 3.5 / 0.2);
    assert_int_equal(route_twins(*state, &rig, 4.1, 24).cover.patch_count, paths_when_leading_by(lead, 120));
}

static void towers_whose_beads_touch_are_one_path(void **state) {
    Settings rig = clay_rig();
    assert_int_equal(route_twins(*state, &rig, 5, 30).cover.patch_count, 1);
    rig.hops = false;
    assert_int_equal(route_twins(*state, &rig, 5, 30).cover.patch_count, paths_when_leading_by(2, 30));
}

static void a_fork_costs_one_path_for_its_second_arm(void **state) {
    Settings rig = clay_rig();
    Mesh fork = forked_tube(*state);
    Cover cover = flat_route(*state, &fork, &rig).cover;
    assert_int_equal(cover.patch_count, 2);
    assert_int_equal(cover.lower_bound, 2);
}

static void posts_in_a_row_are_printed_in_a_row(void **state) {
    Settings rig = clay_rig();
    Mesh posts = upright_tube(*state, 50, 10, 10, 20);
    for (int i = 1; i < 5; i++) {
        Mesh post = upright_tube(*state, 50 + 40 * (i * 2 % 5), 10, 10, 20);
        posts = shape_union(*state, &posts, &post);
    }
    Paths paths = flat_route(*state, &posts, &rig).paths;
    assert_int_equal(paths.count, 5);
    assert_near(fabs(paths.at[4].moves.at[0].tip.x - paths.at[0].moves.at[0].tip.x), 160, 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_long_nozzle_finishes_one_tower_before_the_other),
        TEST(a_short_nozzle_alternates_between_twin_towers),
        TEST(towers_beyond_the_carriage_are_held_back_by_the_gantry_alone),
        TEST(a_gantry_holds_back_only_the_towers_that_it_passes_over),
        TEST(cuts_bound_the_paths_of_many_towers),
        TEST(the_planners_margins_do_not_raise_the_bound),
        TEST(an_eased_start_with_more_flow_costs_no_path),
        TEST(towers_within_the_nozzles_body_keep_below_the_slope_limit),
        TEST(a_steep_cone_lets_a_near_tower_lead_further),
        TEST(towers_whose_beads_touch_are_one_path),
        TEST(a_fork_costs_one_path_for_its_second_arm),
        TEST(posts_in_a_row_are_printed_in_a_row),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
