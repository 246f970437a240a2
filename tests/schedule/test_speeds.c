// Layer times, the greatest flow, and values by height, as the G-code has them.
#include "shapes.h"
#include "support/printed.h"
#include "support/prints.h"

#include <string.h>

// A body of radius 30, and a neck from Z 30 to Z 34.
static Mesh bottle(const Task *task, double neck_radius) {
    const double profile[][2] = {{30, 0}, {30, 4}, {neck_radius, 30}, {neck_radius, 34}};
    return shape_lathe(task, profile, COUNT_OF(profile), 48);
}

// Returns the seconds of the quickest whole turn about the print's axis, wherever it starts.
static double quickest_turn(const Printed *print, Vec3 axis) {
    double *angle = test_calloc((size_t)print->beads.count + 1, sizeof *angle);
    double *seconds = test_calloc((size_t)print->beads.count + 1, sizeof *seconds), quickest = INFINITY;
    for (int i = 0, first = 0; i < print->beads.count; i++) {
        const GcodeStep *bead = &print->beads.at[i];
        Vec3 a = vec_sub(bead->from, axis), b = vec_sub(bead->to, axis);
        angle[i + 1] = angle[i] + fabs(atan2(vec_cross(a, b).z, a.x * b.x + a.y * b.y));
        seconds[i + 1] = seconds[i] + step_length(bead) / bead->speed;
        for (; angle[i + 1] - angle[first] >= 2 * PI; first++)
            quickest = min(quickest, (seconds[i + 1] - seconds[first]) * 2 * PI / (angle[i + 1] - angle[first]));
    }
    test_free(angle);
    test_free(seconds);
    return quickest;
}

static Span speeds_between(const Printed *print, double lo, double hi) {
    Span span = {INFINITY, 0};
    EACH_STEP(bead, print->beads)
    if (bead->to.z > lo && bead->to.z <= hi) span = (Span){min(span.lo, bead->speed), max(span.hi, bead->speed)};
    return span;
}

#define assert_speed(print, lo_z, hi_z, speed, margin)                                                                 \
    do {                                                                                                               \
        assert_near(speeds_between(print, lo_z, hi_z).lo, speed, margin);                                              \
        assert_near(speeds_between(print, lo_z, hi_z).hi, speed, margin);                                              \
    } while (0)

static void every_turn_of_a_neck_gets_its_time_and_the_body_keeps_its_speed(void **state) {
    Mesh mesh = bottle(*state, 12);
    Printed quick = printed(*state, &mesh, "reference-fdm", ""),
            slow = printed(*state, &mesh, "reference-fdm", "min_layer_time=6");
    Vec3 axis = {180, 175, 0};
    assert_near(quickest_turn(&quick, axis), 2 * PI * 12 / 25, 0.05);
    assert_between(quickest_turn(&slow, axis), 5.97, 6.1);
    assert_speed(&slow, 0, 4, 25, 0);
    assert_speed(&slow, 30.4, 35, 2 * PI * 12 / 6, 0.25);
    assert_int_equal(slow.paths, 1);
    double seconds = 0;
    EACH_STEP(bead, slow.beads) seconds += step_length(bead) / bead->speed;
    assert_near(slow.minutes * 60, seconds, 0.005 * seconds);
}

static void slowing_stops_at_the_floor_and_raises_no_speed(void **state) {
    Mesh tube = plain_tube(*state, 8, 8, 3);
    Printed print = printed(*state, &tube, "reference-fdm", "min_layer_time=60|first_layer_speed=6");
    assert_speed(&print, 0, 0.2, 6, 0);
    assert_speed(&print, 0.4, 4, 10, 0);
    print = printed(*state, &tube, "reference-fdm", "min_layer_time=60|min_print_speed=4");
    assert_speed(&print, 0, 4, 4, 0);
}

static void speed_changes_by_degrees_where_slowing_begins_and_ends(void **state) {
    Mesh tube = plain_tube(*state, 15, 15, 6);
    Printed print = printed(*state, &tube, "reference-fdm", "by_height=2-4 min_layer_time=30");
    assert_speed(&print, 2.01, 4, 10, 0);
    assert_speed(&print, 5, 6, 25, 0);
    for (int i = 1; i < print.beads.count; i++) assert_near(print.beads.at[i].speed, print.beads.at[i - 1].speed, 0.5);
}

static void real_fdm_printers_slow_a_neck_unless_told_not_to(void **state) {
    Mesh tube = plain_tube(*state, 6, 6, 3);
    Printed print = printed(*state, &tube, "prusa-mk4", "");
    assert_speed(&print, 2, 4, 10, 0);
    print = printed(*state, &tube, "prusa-mk4", "min_layer_time=0|print_speed=30");
    assert_near(speeds_between(&print, 2, 4).hi, 30, 0);
}

static void speed_gives_way_to_max_flow_on_curved_layers(void **state) {
    Mesh mesh = wavy_rimmed_tube(*state);
    Printed unlimited = printed(*state, &mesh, "reference-clay", "");
    Printed print = printed(*state, &mesh, "reference-clay", "max_flow=120|by_height=5-10 flow=1.5");
    assert_int_equal(print.paths, 1);
    assert_near(print.beads.at[0].speed, 120.0 / 6, 0.02);
    double most = 0, most_unlimited = 0;
    EACH_STEP(bead, print.beads) most = max(most, bead->volume / step_length(bead) * bead->speed);
    EACH_STEP(bead, unlimited.beads)
    most_unlimited = max(most_unlimited, bead->volume / step_length(bead) * bead->speed);
    assert_near(most, 120, 0.6);
    assert_between(most_unlimited, 160, 25 * 6 * 2.5);
}

static void ranges_change_speed_flow_and_width_and_leave_the_rest(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 40);
    Printed print = printed(*state, &tube, "reference-clay",
                            "by_height=5-15 print_speed=15|by_height=10-20 flow=1.2; 25-35 bead_width=9");
    assert_speed(&print, 0, 5, 25, 0);
    assert_speed(&print, 5.01, 15, 15, 0);
    assert_speed(&print, 15.01, 41, 25, 0);
    double turn = 2 * PI * 30 * 6;
    assert_near(volume_between(&print, 4, 10), 6 * turn, 0.03 * turn);
    assert_near(volume_between(&print, 10, 20), 12 * turn, 0.03 * turn);
    assert_near(volume_between(&print, 20, 25), 5 * turn, 0.03 * turn);
    assert_near(volume_between(&print, 26, 35), 9 * 1.5 * turn, 0.03 * turn);
    assert_near(volume_between(&print, 36, 38), 2 * turn, 0.03 * turn);
    assert_near(print.volume_mm3, volume_between(&print, 0, 41), 0.01 * turn);
    assert_int_equal(print.paths, 1);
    assert_null(strstr(print.report, "range_above_print"));
    assert_non_null(
        strstr(printed(*state, &tube, "reference-clay", "by_height=40- flow=2").report, "range_above_print"));
}

static void wider_beads_are_ordered_with_their_own_width(void **state) {
    Mesh twins = row_of_tubes(*state, 2, 15, 2 * 15 + 7, 20);
    assert_int_equal(printed(*state, &twins, "reference-clay", "").paths, 2);
    Printed print = printed(*state, &twins, "reference-clay", "by_height=5-15 bead_width=12");
    assert_near(volume_between(&print, 6, 14), 8 * 2 * 2 * PI * 15 * 12, 1000); // and it passed the check
}

static void wall_that_is_printed_as_drawn_keeps_its_width_and_says_so(void **state) {
    Mesh ring = shape_lathe(*state, (const double[][2]){{24, 0}, {36, 0}, {36, 20}, {24, 20}, {24, 0}}, 5, 48);
    Printed print = printed(*state, &ring, "reference-clay", "by_height=5-15 bead_width=9");
    assert_near(volume_between(&print, 5, 15), 10 * 2 * PI * 30 * 12, 1000);
    assert_non_null(strstr(print.report, "width_as_drawn"));
}

static void temperature_and_fan_follow_each_tower_up(void **state) {
    Mesh twins = row_of_tubes(*state, 2, 8, 60, 4);
    Printed print =
        printed(*state, &twins, "generic-fdm",
                "nozzle_length=10|by_height=1-2 nozzle_temperature=230 fan_speed=40|by_height=3- fan_speed=0");
    assert_int_equal(print.paths, 2);
    EACH_STEP(bead, print.beads) {
        double z = bead->to.z;
        if (fabs(z - round(z)) < 0.21 && z > 0.21) continue;
        assert_int_equal(bead->nozzle_temperature, z > 1 && z < 2 ? 230 : 210);
        if (z > 0.21) assert_int_equal(bead->fan_pwm, z > 3 ? 0 : z > 1 && z < 2 ? 102 : 255);
    }
    assert_int_equal(print.beads.at[0].fan_pwm, 0);
}

static void fan_that_only_a_range_starts_is_off_at_the_end(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 10);
    Printed print = printed(*state, &tube, "reference-clay", "by_height=5- fan_speed=100");
    assert_int_equal(print.beads.at[print.beads.count - 1].fan_pwm, 255);
    assert_non_null(strstr(strstr(print.gcode, "M106 S255"), "M107"));
}

static void texture_is_only_within_its_range(void **state) {
    Mesh tube = plain_tube(*state, 40, 40, 40);
    Printed print = printed(*state, &tube, "reference-clay", "by_height=10-30 texture=ripple texture_depth=0.5");
    double within = 0, outside = 0;
    EACH_STEP(bead, print.beads) {
        double off = fabs(flat_distance(bead->to, (Vec3){235, 185, 0}) - 40);
        if (bead->to.z < 9 || bead->to.z > 31.1) outside = max(outside, off);
        within = max(within, off);
    }
    assert_near(within, 0.5 * 6, 0.2);
    assert_between(outside, 0, 0.15);
    assert_int_equal(print.paths, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_turn_of_a_neck_gets_its_time_and_the_body_keeps_its_speed),
        TEST(slowing_stops_at_the_floor_and_raises_no_speed),
        TEST(speed_changes_by_degrees_where_slowing_begins_and_ends),
        TEST(real_fdm_printers_slow_a_neck_unless_told_not_to),
        TEST(speed_gives_way_to_max_flow_on_curved_layers),
        TEST(ranges_change_speed_flow_and_width_and_leave_the_rest),
        TEST(wider_beads_are_ordered_with_their_own_width),
        TEST(wall_that_is_printed_as_drawn_keeps_its_width_and_says_so),
        TEST(temperature_and_fan_follow_each_tower_up),
        TEST(fan_that_only_a_range_starts_is_off_at_the_end),
        TEST(texture_is_only_within_its_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
