// Pauses at heights and for refills, as the G-code has them.
#include "path/schedule/schedule.h"
#include "shapes.h"
#include "support/printed.h"
#include "support/prints.h"

#include <string.h>

static const double TURN_MM3 = 2 * PI * 30 * 6; // of a tube of radius 30 on the clay rig

// Returns the heights of the beads that have this many pauses before them.
static Span heights_after(const Printed *print, int pauses) {
    Span span = {INFINITY, 0};
    EACH_STEP(bead, print->beads)
    if (bead->pauses == pauses) span = (Span){min(span.lo, bead->to.z), max(span.hi, bead->to.z)};
    return span;
}

static double volume_after(const Printed *print, int pauses, bool of_beads) {
    double volume = 0;
    EACH_STEP(step, print->steps)
    if (step->pauses == pauses && step->is_bead == of_beads) volume += step->volume;
    return volume;
}

static int count_causes(const Printed *print, const char *cause) {
    int count = 0;
    for (int i = 0; i < print->breaks.count; i++) count += strcmp(print->breaks.at[i].cause, cause) == 0;
    return count;
}

static void spiral_pauses_at_each_height_and_goes_on_where_it_stopped(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 40);
    Printed print = printed(*state, &tube, "reference-clay", "pause_at=25.5, 10");
    assert_int_equal(print.pause_count, 2);
    assert_int_equal(count_causes(&print, "pause_at"), 2);
    assert_near(heights_after(&print, 0).hi, 10, 0.05);
    assert_near(heights_after(&print, 1).hi, 25.5, 0.05);
    assert_near(print.pauses.at[1].height, 25.5, 0);
    assert_near(print.pauses.at[0].minute, 10.5 * 2 * PI * 30 / 25 / 60, 0.1);
    for (int i = 1; i < print.beads.count; i++)
        assert_near(vec_distance(print.beads.at[i - 1].to, print.beads.at[i].from), 0, 0);
    assert_near(volume_between(&print, 0, 41), 40 * TURN_MM3, 0.1 * TURN_MM3);
    EACH_STEP(step, print.steps)
    if (step->pauses == 1 && step[-1].pauses == 0) assert_true(flat_distance(step->from, (Vec3){235, 185, 0}) > 100);
}

static void all_towers_reach_the_height_before_one_pause(void **state) {
    Mesh towers = row_of_tubes(*state, 3, 15, 60, 30);
    Printed print = printed(*state, &towers, "reference-clay", "pause_at=12|brim_loops=1|prime_loops=1");
    assert_int_equal(print.pause_count, 1);
    assert_near(heights_after(&print, 0).hi, 12, 0.05);
    assert_near(heights_after(&print, 1).lo, 12, 0.05);
    assert_int_equal(print.paths, 6);
    assert_int_equal(count_causes(&print, "pause_at"), 3);
}

static void flat_pot_beside_a_curved_one_reaches_the_height_too(void **state) {
    Mesh wavy = wavy_rimmed_tube(*state), tube = plain_tube(*state, 15, 15, 34);
    tube = shape_moved(*state, &tube, (Vec3){140, 0, 0});
    Mesh both = shape_union(*state, &wavy, &tube);
    Printed print = printed(*state, &both, "reference-clay", "pause_at=29");
    double highest[2] = {0, 0};
    EACH_STEP(bead, print.beads)
    if (!bead->pauses) highest[bead->to.x > 270] = max(highest[bead->to.x > 270], bead->to.z);
    assert_between(highest[0], 28, 29.01);
    assert_near(highest[1], 29, 0.05);
    // Under a carriage 5 mm up, the curved one's dips could not be reached after that. Both pass the check.
    print =
        printed(*state, &both, "reference-clay", "pause_at=29|nozzle_length=5|nozzle_cone_height=4|gantry_height=5");
    assert_int_equal(print.pause_count, 1);
}

static void curved_layer_pauses_when_it_first_reaches_the_height(void **state) {
    Mesh mesh = wavy_rimmed_tube(*state);
    Printed print = printed(*state, &mesh, "reference-clay", "pause_at=28");
    assert_int_equal(print.paths, 2);
    assert_between(heights_after(&print, 0).hi, 27, 28.001);
    assert_between(heights_after(&print, 1).lo, 18, 26);
}

static void heights_within_one_layer_share_a_pause(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 10);
    Printed print = printed(*state, &tube, "reference-clay", "pause_at=5,5.2,5.4|spiral=false");
    assert_int_equal(print.pause_count, 1);
    assert_near(heights_after(&print, 0).hi, 5, 0.001);
}

static void colour_change_primes_and_keeps_the_retraction_even(void **state) {
    Mesh tube = plain_tube(*state, 10, 10, 4);
    Printed print = printed(*state, &tube, "prusa-mk4", "pause_at=2|pause_prime=10");
    assert_near(volume_after(&print, 1, false), 10 * PI * square(1.75 / 2), 0.01);
    Printed plain = printed(*state, &tube, "prusa-mk4", "");
    assert_near(volume_between(&print, 0, 5), volume_between(&plain, 0, 5), 0.01);
}

static void path_eases_out_of_and_into_a_pause(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 10);
    Printed print =
        printed(*state, &tube, "reference-clay", "pause_at=5|ease_length=40|ease_speed=0.2|ease_start_flow=2");
    EACH_STEP(bead, print.beads) {
        if (bead == print.beads.at || bead->pauses == bead[-1].pauses) continue;
        assert_between(bead[-1].speed, 5, 8);
        assert_between(bead->speed, 5, 8);
        assert_between(bead->volume / step_length(bead), 1.85 * 6, 2 * 6);
    }
    assert_between(print.beads.at[0].speed, 5, 8);
}

static void assert_cartridges(const Printed *print, int first, double mm3) {
    for (int i = first; i <= print->pause_count; i++) {
        double primed = volume_after(print, i, false), laid = volume_after(print, i, true);
        assert_between(primed + laid, 0, mm3);
        if (i > 0) assert_between(primed, 1, mm3 / 4);
        if (i < print->pause_count) assert_between(laid, 0.8 * mm3, mm3);
    }
}

static void refills_come_between_four_fifths_and_empty_and_prime_again(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 40), wavy = wavy_rimmed_tube(*state);
    Printed print = printed(*state, &tube, "reference-clay", "cartridge_ml=12");
    assert_int_equal(print.pause_count, 4); // 45 ml, in whole turns of 1.13
    assert_int_equal(count_causes(&print, "refill"), 4);
    assert_cartridges(&print, 0, 12000);
    assert_near(print.pauses.at[0].height, 10, 0.05);

    print = printed(*state, &wavy, "eazao-zero",
                    "cartridge_ml=8|by_height=10-20 flow=1.5|ease_length=30|ease_end_flow=1.5");
    assert_true(print.pause_count >= 3);
    assert_cartridges(&print, 0, 8000);
    assert_int_equal(printed(*state, &tube, "reference-clay", "cartridge_ml=47").pause_count, 0);
}

static void refill_takes_a_break_or_a_pause_that_is_near(void **state) {
    Mesh twins = row_of_tubes(*state, 2, 30, 100, 10); // 11.3 ml each
    Printed print = printed(*state, &twins, "reference-clay", "cartridge_ml=13.5");
    assert_int_equal(print.pause_count, 1);
    assert_int_equal(print.paths, 2);
    assert_int_equal(printed(*state, &twins, "reference-clay", "cartridge_ml=15").paths, 3);

    Mesh tube = plain_tube(*state, 30, 30, 20);
    print = printed(*state, &tube, "reference-clay", "cartridge_ml=14|pause_at=11");
    assert_int_equal(print.pause_count, 2);
    assert_int_equal(print.paths, 2);
}

static Vec3 wall_point(double u, double v, const void *data) {
    (void)data;
    return (Vec3){400 * u, 0, 3 * v};
}

static void refill_cuts_a_bead_that_is_longer_than_the_clay_lasts(void **state) {
    Mesh wall = shape_sheet(*state, wall_point, NULL, 1, 1);
    Printed print = printed(*state, &wall, "reference-clay", "cartridge_ml=1");
    assert_cartridges(&print, 0, 1000);
    assert_near(volume_between(&print, 0, 4), 400 * 3 * 6, 40);
}

static void partly_used_cartridge_is_changed_sooner(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 20);
    Printed print = printed(*state, &tube, "reference-clay", "cartridge_ml=500|cartridge_left=5|refill_prime=100");
    assert_int_equal(print.pause_count, 1);
    assert_between(volume_after(&print, 0, true), 4000, 5000);
    assert_near(volume_after(&print, 1, false), 100 * PI * square(1.75 / 2), 0.01);
}

static void supports_keep_their_pause_and_have_their_own_refills(void **state) {
    Mesh table = shape_lathe(*state, (const double[][2]){{25, 0}, {25, 30}, {0, 30}}, 3, 48);
    const char *changes = "supports=true|close_lid=true|nozzle_length=12|pause_at=8|cartridge_ml=15|max_flow=60";
    Printed print = printed(*state, &table, "reference-clay", changes);
    assert_string_equal(print.pauses.at[0].cause, "pause_at");
    assert_non_null(strstr(print.gcode, "Set in support 1"));
    assert_true(count_causes(&print, "refill") >= 1);

    Printed supports = printed_supports(*state, &table, "reference-clay", changes);
    assert_true(supports.pause_count >= 1);
    assert_cartridges(&supports, 0, 15000);
    EACH_STEP(bead, supports.beads) assert_between(bead->volume / step_length(bead) * bead->speed, 0, 60.5);
}

static void drying_waits_and_slowings_count_in_the_time(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 20);
    Settings settings = clay_rig();
    Plan plan = planned(*state, &tube, &settings);
    Drying drying = {{&(Slowing){5, 10, 20, 1}, 1, 0}, {&(DryingWait){15, 600}, 1, 0}};
    Toolpath timed;
    assert_ok(*state, schedule_toolpath(*state, &plan.planned, &settings, &drying, &timed));
    Estimate estimate = estimate_toolpath(*state, &timed, &settings, NULL);
    double slowed = 5 * (20 - 2 * PI * 30 / 25);
    assert_near(estimate.waiting_minutes, 10, 1e-9);
    assert_between((estimate.minutes - plan.estimate.minutes) * 60, 600 + slowed, 600 + 2 * slowed);
    assert_string_equal(timed.inserts.at[0].cause, "drying");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(spiral_pauses_at_each_height_and_goes_on_where_it_stopped),
        TEST(all_towers_reach_the_height_before_one_pause),
        TEST(flat_pot_beside_a_curved_one_reaches_the_height_too),
        TEST(curved_layer_pauses_when_it_first_reaches_the_height),
        TEST(heights_within_one_layer_share_a_pause),
        TEST(colour_change_primes_and_keeps_the_retraction_even),
        TEST(path_eases_out_of_and_into_a_pause),
        TEST(refills_come_between_four_fifths_and_empty_and_prime_again),
        TEST(refill_takes_a_break_or_a_pause_that_is_near),
        TEST(refill_cuts_a_bead_that_is_longer_than_the_clay_lasts),
        TEST(partly_used_cartridge_is_changed_sooner),
        TEST(supports_keep_their_pause_and_have_their_own_refills),
        TEST(drying_waits_and_slowings_count_in_the_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
