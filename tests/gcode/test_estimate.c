// Time and material, and the warnings about firmware.
#include "check/firmware_limits.h"
#include "printer/firmware.h"
#include "support/harness.h"
#include "support/moves.h"

static Estimate estimate_of(const Sketch *sketch) {
    return estimate_toolpath(sketch->task, &sketch->toolpath, &sketch->settings, NULL);
}

static void totals_count_beads_and_the_travels_between(void **state) {
    Sketch sketch = sketch_new(*state, clay_rig(), 0, 0, 1);
    sketch_bead(&sketch, 100, 0, 1);
    sketch_travel(&sketch, 100, 25, 1);
    sketch_travel(&sketch, 100, 50, 1);
    sketch_bead(&sketch, 0, 50, 1);
    sketch_travel(&sketch, 0, 50, 51);
    float seconds[6];
    Estimate estimate = estimate_toolpath(*state, &sketch.toolpath, &sketch.settings, seconds);
    assert_int_equal(estimate.travels, 1);
    assert_near(estimate.bead_mm, 200, 1e-9);
    assert_near(estimate.travel_mm, 100, 1e-9);
    assert_near(estimate.grams, 1.2 * 1.9, 1e-9);
    assert_near(estimate.minutes * 60, 12, 1e-9);
    assert_near(seconds[2], 5, 1e-6);
    sketch.settings.retraction = 5, sketch.settings.retraction_speed = 10;
    assert_near(estimate_of(&sketch).minutes * 60, 13, 1e-9);
}

static void z_limit_shows_in_the_time(void **state) {
    Sketch sketch = sketch_new(*state, clay_rig(), 0, 0, 1);
    sketch.settings.z_speed_limit = 5;
    sketch_bead(&sketch, 120, 0, 51); // 130 mm would take 5.2 s, but Z needs 10
    assert_near(estimate_of(&sketch).minutes * 60, 10, 1e-9);
    assert_near(estimate_of(&sketch).limited_minutes * 60, 4.8, 1e-9);
}

static void acceleration_costs_time_at_stops_but_not_along_a_line(void **state) {
    Sketch sketch = sketch_new(*state, clay_rig(), 0, 0, 1);
    sketch.settings.acceleration = 50;
    for (int i = 1; i <= 100; i++) sketch_bead(&sketch, i, 0, 1);
    double line = 100 / 25.0 + 25 / 50.0;
    assert_near(estimate_of(&sketch).minutes * 60, line, 1e-5);
    sketch_bead(&sketch, 98, 0, 1); // straight back, and too short to reach full speed
    assert_near(estimate_of(&sketch).minutes * 60, line + 2 * sqrt(2 / 50.0), 1e-5);
}

// Speeding up and braking each take 3,125 of these moves, so threads must hand a speed on in the middle of both.
static void a_long_toolpath_takes_the_same_time_in_sections(void **state) {
    enum { LEGS = 7, MOVES_PER_LEG = 7000 };
    Sketch sketch = sketch_new(*state, clay_rig(), 0, 0, 1);
    sketch.settings.acceleration = 10;
    for (int leg = 0; leg < LEGS; leg++)
        for (int i = 1; i <= MOVES_PER_LEG; i++) sketch_bead(&sketch, 0.01 * (leg % 2 ? MOVES_PER_LEG - i : i), 0, 1);
    float *seconds = NEW(sketch.task->arena, float, sketch.toolpath.moves.count);
    Estimate estimate = estimate_toolpath(*state, &sketch.toolpath, &sketch.settings, seconds);
    double expected = LEGS * (70.0 / 25 + 25.0 / 10);
    assert_near(estimate.minutes * 60, expected, 1e-3);
    assert_near(seconds[LEGS * MOVES_PER_LEG], expected, 1e-3);
    assert_int_equal(estimate.travels, 0);
}

static void z_has_its_own_acceleration(void **state) {
    Sketch sketch = sketch_new(*state, clay_rig(), 0, 0, 1);
    sketch.settings.acceleration = 1000, sketch.settings.z_acceleration = 25;
    sketch_travel(&sketch, 0, 0, 101);
    assert_near(estimate_of(&sketch).minutes * 60, 4 + 1, 1e-6);
}

static void klipper_is_warned_of_a_large_bead(void **state) {
    const Task *task = *state;
    Sketch sketch = sketch_new(task, clay_rig(), 0, 0, 1);
    sketch_bead(&sketch, 10, 0, 1);
    sketch.settings.firmware = FIRMWARE_KLIPPER;
    sketch.settings.nozzle_diameter = 1.25; // allows 6.25 mm², and the bead is 6
    warn_of_firmware_limits(task, &sketch.toolpath, &sketch.settings);
    assert_int_equal(task->journal->notices.count, 0);
    sketch.settings.nozzle_diameter = 1.2;
    warn_of_firmware_limits(task, &sketch.toolpath, &sketch.settings);
    assert_int_equal(task->journal->notices.count, 1);
    assert_string_equal(task->journal->notices.at[0].code, "bead_area");
}

static void marlin_is_warned_of_too_many_moves_a_second(void **state) {
    const Task *task = *state;
    Sketch sketch = sketch_new(task, clay_rig(), 0, 0, 1);
    for (int i = 1; i <= 100; i++) sketch_bead(&sketch, 0.2 * i, 0, 1); // 125 a second
    warn_of_firmware_limits(task, &sketch.toolpath, &sketch.settings);
    assert_int_equal(task->journal->notices.count, 0);
    sketch.settings.print_speed = 50;
    warn_of_firmware_limits(task, &sketch.toolpath, &sketch.settings);
    assert_int_equal(task->journal->notices.count, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(totals_count_beads_and_the_travels_between),
        TEST(z_limit_shows_in_the_time),
        TEST(acceleration_costs_time_at_stops_but_not_along_a_line),
        TEST(a_long_toolpath_takes_the_same_time_in_sections),
        TEST(z_has_its_own_acceleration),
        TEST(klipper_is_warned_of_a_large_bead),
        TEST(marlin_is_warned_of_too_many_moves_a_second),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
