// Caps, dishes, ledges, saddles and lids.
#include "shapes.h"
#include "support/beads.h"
#include "support/harness.h"

#define LATHE(task, ...)                                                                                               \
    shape_lathe(task, (const double[][2]){__VA_ARGS__}, COUNT_OF(((const double[][2]){__VA_ARGS__})), 96)

static const Vec3 CENTRE = {235, 185, 0}; // of the clay rig's bed

static Beads all_beads(const Task *task, const Plan *plan) { return beads_between(task, plan, 0, INFINITY); }

static void cap_is_closed_on_its_surface_and_ends_the_path(void **state) {
    Mesh pot = lobed_pot(*state, (Pot){50, 0, 0, 10, 3});
    Settings settings = clay_rig();
    Plan plan = planned(*state, &pot, &settings);
    Beads roof = beads_between(*state, &plan, 9.9, INFINITY);
    assert_int_equal(plan.replay.paths, 1);
    assert_between(worst_miss(&roof, &settings, 0, 50), 0, 0.8 * 6);
    assert_int_equal(count_crossings(&roof), 0);
    assert_between(flat_distance(roof.at[roof.count - 1].to, CENTRE), 0, 6);
    for (const Bead *bead = roof.at; bead < roof.at + roof.count; bead++) {
        double radius = flat_distance(bead->to, CENTRE);
        if (radius < 44) assert_near(bead->to.z - bead->thickness / 2, 13 - 3 * square(radius / 50), 0.15);
    }
}

static void cap_stays_open_when_fills_are_off(void **state) {
    Mesh pot = lobed_pot(*state, (Pot){50, 0, 0, 10, 3});
    Settings settings = clay_rig();
    settings.fill_slopes = false;
    Plan plan = planned(*state, &pot, &settings);
    Beads beads = all_beads(*state, &plan);
    assert_near(distance_to_beads(&beads, CENTRE), 50 * sqrt(0.5 / 3), 0.3); // the last layer is 0.5 mm below the top
}

static void branched_cap_is_covered_without_a_crossing(void **state) {
    Mesh pot = lobed_pot(*state, (Pot){55, 0.3, 5, 6, 0.4});
    Settings settings = clay_rig();
    Plan plan = planned(*state, &pot, &settings);
    Beads roof = beads_between(*state, &plan, 6.1, INFINITY);
    double area = PI * 55 * 55 * (1 + 0.3 * 0.3 / 2);
    assert_int_equal(plan.replay.paths, 1);
    assert_int_equal(count_crossings(&roof), 0);
    assert_between(beads_volume(&roof) / area, 0.8, 0.92); // the wall's own bead covers a border of 3 mm
}

static void dish_starts_at_its_lowest_point(void **state) {
    Mesh dish = LATHE(*state, {0, 0}, {50, 4}, {55, 20});
    Settings settings = clay_rig();
    Plan plan = planned(*state, &dish, &settings);
    Beads beads = all_beads(*state, &plan);
    assert_int_equal(plan.replay.paths, 1);
    assert_between(flat_distance(beads.at[0].from, CENTRE), 0, 6);
    assert_between(worst_miss(&beads, &settings, 0, 50), 0, 0.8 * 6);
    for (int i = 0; i < beads.count; i++) assert_between(beads.at[i].to.z, 1 - 1e-6, 21);
}

static void ledge_of_any_width_is_crossed_in_one_evenly_spaced_spiral(void **state) {
    Settings settings = clay_rig();
    for (int beads_wide = 2; beads_wide <= 5; beads_wide++) {
        double inner = 60 - 6 * beads_wide;
        Mesh jar = LATHE(*state, {60, 0}, {60, 6.2}, {inner, 6.2}, {inner, 12});
        Plan plan = planned(*state, &jar, &settings);
        Beads beads = all_beads(*state, &plan);
        assert_int_equal(plan.replay.paths, 1);
        assert_near(beads_length(&beads, OC_ROLE_FILL), (beads_wide - 1) * PI * (60 + inner), 6.0 * beads_wide);
        assert_between(beads_length(&beads, OC_ROLE_LINK), 0, 12);
    }
}

static void flange_is_filled_flush_with_its_rim(void **state) {
    Mesh hat = LATHE(*state, {25, 0}, {25, 10}, {58, 12});
    Settings settings = clay_rig();
    Plan plan = planned(*state, &hat, &settings);
    Beads beads = all_beads(*state, &plan);
    assert_int_equal(plan.replay.paths, 1);
    assert_between(worst_miss(&beads, &settings, 25, 55), 0, 0.9 * 6);
    assert_near(distance_to_beads(&beads, (Vec3){CENTRE.x, CENTRE.y + 58, 0}), 3, 1);
}

static void tall_cap_keeps_clear_of_a_low_carriage(void **state) {
    Mesh cone = LATHE(*state, {45, 0}, {45, 1}, {0, 5.5});
    Settings settings = fdm_rig();
    settings.nozzle_length = 3;
    Plan plan = planned(*state, &cone, &settings);
    Beads beads = all_beads(*state, &plan);
    assert_int_equal(plan.replay.paths, 1);
    assert_near(plan.replay.collision_mm, 0, 0);
    assert_between(worst_miss(&beads, &settings, 0, 45), 0, 0.9 * 1.5);
}

static void lens_prints_its_underside_before_its_top(void **state) {
    Mesh lens = LATHE(*state, {0, 0}, {30, 1}, {50, 3}, {50, 4}, {30, 6}, {0, 7});
    Settings settings = clay_rig();
    Plan plan = planned(*state, &lens, &settings);
    Beads under = beads_between(*state, &plan, 0, 3.2), over = beads_between(*state, &plan, 5, INFINITY);
    assert_int_equal(plan.replay.paths, 1);
    assert_true(under.at[under.count - 1].arc < over.at[0].arc);
    assert_between(worst_miss(&under, &settings, 0, 35), 0, 0.9 * 6);
    assert_between(worst_miss(&over, &settings, 0, 35), 0, 0.9 * 6);
}

static Vec3 rolling_point(double u, double v, const void *data) {
    const double *phase = data;
    double x = 120 * u - 60, y = 120 * v - 60;
    return (Vec3){x, y, 25 * (1 - pow(x / 60, 4)) + 3 * sin(x / 19 + phase[0]) * cos(y / 23 + phase[1])};
}

static void saddles_and_hollows_are_covered_at_no_further_path(void **state) {
    uint64_t seed = 4;
    for (int trial = 0; trial < 8; trial++) {
        double phase[2];
        for (int k = 0; k < 2; k++) phase[k] = random_between(&seed, 0, 2 * PI);
        Mesh sheet = shape_sheet(*state, rolling_point, phase, 40, 40);
        Settings settings = clay_rig();
        settings.curved_layers = trial % 2;
        Plan filled = planned(*state, &sheet, &settings);
        Beads beads = all_beads(*state, &filled);
        assert_between(worst_miss(&beads, &settings, 0, 58), 0, 6);
        settings.fill_slopes = false;
        assert_in_range(filled.replay.paths, 1, planned(*state, &sheet, &settings).replay.paths);
    }
}

static void lid_stays_open_unless_asked_for(void **state) {
    Mesh solid = LATHE(*state, {0, 0}, {30, 0}, {30, 10}, {0, 10});
    Settings settings = clay_rig();
    Plan plan = planned(*state, &solid, &settings);
    Beads beads = all_beads(*state, &plan);
    assert_near(distance_to_beads(&beads, CENTRE), 30, 0.2);
    assert_false(has_warning(&plan, "lid_sags"));

    settings.close_lid = true;
    plan = planned(*state, &solid, &settings);
    beads = beads_between(*state, &plan, 9.99, 10.01);
    assert_int_equal(plan.replay.paths, 1);
    assert_between(worst_miss(&beads, &settings, 0, 30), 0, 0.8 * 6);
    assert_true(has_warning(&plan, "lid_sags"));
}

static void narrow_lid_closes_without_a_warning(void **state) {
    Mesh solid = LATHE(*state, {0, 0}, {10, 0}, {10, 10}, {0, 10});
    Settings settings = clay_rig();
    settings.close_lid = true;
    Plan plan = planned(*state, &solid, &settings);
    Beads beads = all_beads(*state, &plan);
    assert_between(distance_to_beads(&beads, CENTRE), 0, 0.8 * 6);
    assert_false(has_warning(&plan, "lid_sags"));
}

static void tip_of_a_very_shallow_dome_is_no_lid(void **state) {
    Mesh pot = lobed_pot(*state, (Pot){60, 0, 0, 5, 0.3});
    Settings settings = clay_rig();
    Plan plan = planned(*state, &pot, &settings);
    Beads beads = all_beads(*state, &plan);
    assert_between(distance_to_beads(&beads, CENTRE), 0, 0.8 * 6);
}

static void level_sheet_that_touches_nothing_gets_a_warning(void **state) {
    Mesh tube = LATHE(*state, {60, 0}, {60, 20}), disc = LATHE(*state, {0, 10.2}, {30, 10.2});
    Mesh both = shape_union(*state, &tube, &disc);
    Settings settings = clay_rig();
    settings.max_loss = 100;
    Plan plan = planned(*state, &both, &settings);
    assert_true(has_warning(&plan, "bare_surface"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(cap_is_closed_on_its_surface_and_ends_the_path),
        TEST(cap_stays_open_when_fills_are_off),
        TEST(branched_cap_is_covered_without_a_crossing),
        TEST(dish_starts_at_its_lowest_point),
        TEST(ledge_of_any_width_is_crossed_in_one_evenly_spaced_spiral),
        TEST(flange_is_filled_flush_with_its_rim),
        TEST(tall_cap_keeps_clear_of_a_low_carriage),
        TEST(lens_prints_its_underside_before_its_top),
        TEST(saddles_and_hollows_are_covered_at_no_further_path),
        TEST(lid_stays_open_unless_asked_for),
        TEST(narrow_lid_closes_without_a_warning),
        TEST(tip_of_a_very_shallow_dome_is_no_lid),
        TEST(level_sheet_that_touches_nothing_gets_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
