// What people ask of spiral slicing, each on a small shape, from model to replayed toolpath. Bases have their own
// tests.
#include "support/harness.h"
#include "support/prints.h"
#include "support/rims.h"
#include "support/solids.h"

static Plan clay_plan(const Task *task, const Mesh *model) {
    Settings settings = clay_rig();
    return planned(task, model, &settings);
}

// Returns the share of the bead between two heights that does not climb.
static double level_share(const Task *task, const Plan *plan, double lo, double hi) {
    Beads beads = beads_between(task, plan, lo, hi);
    double level = 0, all = 0;
    for (const Bead *bead = beads.at; bead < beads.at + beads.count; bead++) {
        all += flat_distance(bead->from, bead->to);
        level += bead->to.z <= bead->from.z ? flat_distance(bead->from, bead->to) : 0;
    }
    assert_true(all > 0);
    return level / all;
}

static void both_arms_of_a_fork_are_spirals(void **state) {
    Mesh fork = forked_tube(*state);
    Plan plan = clay_plan(*state, &fork);
    assert_int_equal(plan.replay.paths, 2);
    assert_near(level_share(*state, &plan, 3, 15), 0, 0.01);
    assert_near(level_share(*state, &plan, 65, 78), 0, 0.01);
}

static Vec3 torus_point(double u, double v, const void *data) {
    (void)data;
    double from_axis = 40 + 14 * cos(2 * PI * v);
    return (Vec3){from_axis * cos(2 * PI * u), 14 * sin(2 * PI * v), 54 + from_axis * sin(2 * PI * u)};
}

static void both_sides_of_an_upright_ring_are_spirals(void **state) {
    Mesh torus = shape_sheet(*state, torus_point, NULL, 48, 32);
    Plan plan = clay_plan(*state, &torus);
    assert_int_equal(plan.replay.paths, 2);
    assert_near(level_share(*state, &plan, 42, 66), 0, 0.01);
}

static void cups_in_one_job_are_each_one_spiral(void **state) {
    Mesh cups = row_of_tubes(*state, 3, 25, 80, 30);
    Plan plan = clay_plan(*state, &cups);
    assert_int_equal(plan.replay.paths, 3);
    assert_near(level_share(*state, &plan, 2, 29), 0, 0.01);
    assert_near(printed_volume(*state, &plan) / (3 * 2 * PI * 25 * 30 * 6), 1, 0.01);
}

// The window spans a sixth of the girth, about +X, from Z 10 to 30.
static Mesh tube_with_a_window(const Task *task) {
    Mesh tube = shape_lathe(task, (const double[][2]){{30, 0}, {30, 10}, {30, 30}, {30, 40}}, 4, 48);
    int kept = 0;
    for (int t = 0; t < tube.triangle_count; t++) {
        Box box = box_empty();
        for (int k = 0; k < 3; k++) box = box_add(box, corner_point(&tube, 3 * t + k));
        if (box.lo.z > 9 && box.hi.z < 31 && box.lo.x > 30 * cos(PI / 6) - 0.01) continue;
        for (int k = 0; k < 3; k++) tube.corners[3 * kept + k] = tube.corners[3 * t + k];
        kept++;
    }
    tube.triangle_count = kept;
    mesh_connect(task, &tube);
    return tube;
}

static void no_bead_crosses_a_window(void **state) {
    Mesh tube = tube_with_a_window(*state);
    Plan plan = clay_plan(*state, &tube);
    Beads beside = beads_between(*state, &plan, 11.5, 29.5);
    assert_int_equal(plan.replay.paths, 1);
    assert_near(distance_to_beads(&beside, on_bed(&plan, 30, 0)), 2 * 30 * sin(PI / 12), 0.2);
    assert_near(radii_of(&beside, OC_ROLE_WALL, on_bed(&plan, 0, 0)).lo, 30, 0.2);
}

static Vec3 wavy_point(double u, double v, const void *data) {
    (void)data;
    return (Vec3){120 * u, 8 * sin(4 * PI * u), 20 * v};
}

static void open_sheet_is_one_bead_back_and_forth(void **state) {
    Mesh sheet = shape_sheet(*state, wavy_point, NULL, 96, 1);
    double length = 0;
    for (int i = 0; i < 96; i++)
        length += flat_distance(wavy_point(i / 96.0, 0, NULL), wavy_point((i + 1) / 96.0, 0, NULL));
    Plan plan = clay_plan(*state, &sheet);
    Beads beads = beads_between(*state, &plan, 0, INFINITY);
    assert_int_equal(count_runs(&plan), 1);
    assert_near(beads_length(&beads, OC_ROLE_WALL) / (20 * length), 1, 0.01);
    assert_near(beads_volume(&beads) / (20 * length * 6), 1, 0.02);
}

static void travels_cross_above_all_that_is_printed(void **state) {
    Mesh posts = row_of_tubes(*state, 3, 8, 40, 25);
    Plan plan = clay_plan(*state, &posts);
    const Moves *moves = &plan.toolpath.moves;
    double highest = 0, crossed = 0;
    for (const Move *move = moves->at + 1; move < moves->at + moves->count; move++) {
        double length = flat_distance(move[-1].tip, move->tip);
        if (move->role != OC_ROLE_TRAVEL) {
            highest = max(highest, move->tip.z);
        } else if (length > 0 && highest > 0) {
            assert_true(min(move[-1].tip.z, move->tip.z) >= highest + plan.settings.travel_lift - 1e-6);
            crossed += length;
        }
    }
    assert_true(crossed >= 2 * (40 - 16));
}

static Mesh letter_u(const Task *task, double gap) {
    const Vec3 rim[] = {{0, 0, 40},           {30, 0, 40},       {30.01, 0, 10},
                        {29.99 + gap, 0, 10}, {30 + gap, 0, 40}, {60 + gap, 0, 40}};
    return wall_under(task, rim, COUNT_OF(rim));
}

static void each_arm_rises_as_far_as_the_nozzle_allows(void **state) {
    Settings settings = clay_rig();
    settings.curved_layers = false;
    settings.nozzle_body_radius = 12;
    settings.nozzle_cone_height = 4;
    Mesh far = letter_u(*state, 40), near = letter_u(*state, 12);
    assert_int_equal(planned(*state, &far, &settings).replay.paths, 2);
    // 12 mm from the nozzle, an arm may lead by 12 tan 30 = 6.9 mm. The 30 layers then take turns of up to 13 or 14.
    assert_in_range(planned(*state, &near, &settings).replay.paths, 5, 7);
}

static void sloped_wall_has_no_seam(void **state) {
    Mesh cone = plain_tube(*state, 20, 50, 30);
    Plan plan = clay_plan(*state, &cone);
    Beads beads = beads_between(*state, &plan, 2.5, 28.5);
    Vec3 centre = on_bed(&plan, 0, 0);
    assert_int_equal(plan.replay.paths, 1);
    assert_true(beads.count > 0);
    for (const Bead *bead = beads.at; bead < beads.at + beads.count; bead++) {
        // A turn climbs 1 mm in over 120, and a seam would do so at once.
        assert_between((bead->to.z - bead->from.z) / flat_distance(bead->from, bead->to), 0, 0.02);
        assert_near(flat_distance(bead->to, centre), 20 + bead->to.z - 0.5, 0.15);
    }
}

static void spiral_does_not_bulge_and_its_rim_is_level(void **state) {
    Mesh cup = plain_tube(*state, 30, 30, 10.5);
    Plan plan = clay_plan(*state, &cup);
    Beads beads = beads_between(*state, &plan, 0, INFINITY);
    enum { SECTORS = 12 };
    double volume[SECTORS] = {0}, top[SECTORS] = {0};
    for (const Bead *bead = beads.at; bead < beads.at + beads.count; bead++) {
        Vec3 p = vec_sub(vec_mix(bead->from, bead->to, 0.5), on_bed(&plan, 0, 0));
        int sector = (int)((atan2(p.y, p.x) + PI) / (2 * PI) * SECTORS) % SECTORS;
        volume[sector] += flat_distance(bead->from, bead->to) * bead->width * bead->thickness;
        top[sector] = max(top[sector], bead->to.z);
    }
    assert_near(top[0], 10.5, 0.501);
    for (int sector = 0; sector < SECTORS; sector++) {
        assert_near(top[sector], top[0], 1e-6);
        assert_near(volume[sector] / (2 * PI * 30 / SECTORS * 6 * top[0]), 1, 0.04);
    }
}

static void ramp_starts_thick_enough_to_bond(void **state) {
    Mesh cup = shape_lathe(*state, (const double[][2]){{24, 0}, {30, 6}, {30, 15}}, 3, 64);
    Plan plan = clay_plan(*state, &cup);
    Beads beads = beads_between(*state, &plan, 0, INFINITY);
    assert_near(level_share(*state, &plan, 1.01, 14), 0, 0.01);
    for (int i = 0; i < beads.count; i++) assert_between(beads.at[i].thickness, 0.5 - 1e-4, 2.5);
}

static Vec3 hemisphere_point(double u, double v, const void *data) {
    (void)data;
    double radius = 40 * cos(v * PI / 2);
    return (Vec3){radius * cos(2 * PI * u), radius * sin(2 * PI * u), 40 * sin(v * PI / 2)};
}

static void leaning_wall_can_keep_its_thickness(void **state) {
    Settings settings = clay_rig();
    settings.even_thickness = true;
    settings.max_widening = 2;
    Mesh dome = shape_sheet(*state, hemisphere_point, NULL, 64, 48);
    Plan plan = planned(*state, &dome, &settings);
    Beads beads = beads_between(*state, &plan, 2, 33);
    assert_int_equal(plan.replay.paths, 1);
    assert_true(beads.count > 0);
    for (const Bead *bead = beads.at; bead < beads.at + beads.count; bead++)
        assert_near(bead->width * sqrt(1 - square((bead->to.z - 0.5) / 40)), 6, 0.25);
}

static void double_wall_is_one_path_of_two_spirals(void **state) {
    Settings settings = clay_rig();
    settings.wall_beads = 2;
    Mesh cup = plain_tube(*state, 35, 35, 20);
    Plan plan = planned(*state, &cup, &settings);
    assert_int_equal(count_runs(&plan), 1);
    assert_near(printed_volume(*state, &plan) / (2 * PI * 35 * 20 * 12), 1, 0.02);
    // In each double turn, only the 6 mm step across does not climb, and the lift that follows it for an outlet.
    assert_between(level_share(*state, &plan, 3, 18) * 4 * PI * 35, 5, 6 + 5.2);
}

static void layers_bend_to_a_gently_waved_rim(void **state) {
    Mesh tube = wavy_tube(*state, (WavyTube){40, 40, .waves = {{3, 5, 0}}});
    Plan plan = clay_plan(*state, &tube);
    assert_true(plan.curved);
    assert_int_equal(plan.replay.paths, 1);
    Beads beads = beads_between(*state, &plan, 0, INFINITY);
    assert_near(beads_volume(&beads) / (2 * PI * 40 * 40 * 6), 1, 0.03);
    for (int i = 0; i < beads.count; i++) assert_between(beads.at[i].thickness, 0.25, 2.5);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(both_arms_of_a_fork_are_spirals),
        TEST(both_sides_of_an_upright_ring_are_spirals),
        TEST(cups_in_one_job_are_each_one_spiral),
        TEST(no_bead_crosses_a_window),
        TEST(open_sheet_is_one_bead_back_and_forth),
        TEST(travels_cross_above_all_that_is_printed),
        TEST(each_arm_rises_as_far_as_the_nozzle_allows),
        TEST(sloped_wall_has_no_seam),
        TEST(spiral_does_not_bulge_and_its_rim_is_level),
        TEST(ramp_starts_thick_enough_to_bond),
        TEST(leaning_wall_can_keep_its_thickness),
        TEST(double_wall_is_one_path_of_two_spirals),
        TEST(layers_bend_to_a_gently_waved_rim),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
