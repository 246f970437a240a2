// Going on after a failed print, as the G-code has it.
#include "check/replay.h"
#include "shapes.h"
#include "support/printed.h"
#include "support/prints.h"

#include <string.h>

// The resumed beads must be the last of the whole print's.
static void assert_is_ending(const Printed *resumed, const Printed *whole) {
    for (int i = 1; i <= resumed->beads.count; i++) {
        const GcodeStep *bead = &resumed->beads.at[resumed->beads.count - i],
                        *same = &whole->beads.at[whole->beads.count - i];
        assert_near(vec_distance(bead->from, same->from) + vec_distance(bead->to, same->to), 0, 0);
        assert_near(bead->volume, same->volume, 1e-3);
    }
}

static void assert_starts_above(const Printed *print, double height) {
    for (const GcodeStep *step = print->steps.at; !step->is_bead; step++)
        if (flat_distance(step->from, step->to) > 0) assert_true(min(step->from.z, step->to.z) > height);
}

static bool has_line(const Printed *print, const char *start) {
    for (const char *line = print->gcode; *line; line = strchr(line, '\n') + 1)
        if (strncmp(line, start, strlen(start)) == 0) return true;
    return false;
}

static void resumed_print_is_the_rest_of_the_whole_one(void **state) {
    const Mesh meshes[] = {plain_tube(*state, 30, 35, 40), wavy_rimmed_tube(*state)};
    for (int i = 0; i < COUNT_OF(meshes); i++) {
        Printed whole = printed(*state, &meshes[i], "reference-clay", "base_layers=2|prime_loops=2");
        Printed print = printed(*state, &meshes[i], "reference-clay", "base_layers=2|prime_loops=2|resume_at=27.5");
        assert_is_ending(&print, &whole);
        assert_between(print.beads.at[0].from.z, 26.5, 27.501);
        assert_true(print.beads.at[0].to.z > 27.5);
        for (int k = 0; k < whole.beads.count - print.beads.count; k++) assert_true(whole.beads.at[k].to.z <= 27.501);
        assert_starts_above(&print, 27.5);
        assert_near(print.volume_mm3, volume_between(&print, 0, 99), 1);
        assert_int_equal(print.paths, 1);
    }
}

static void no_printer_probes_purges_or_crosses_low_when_it_resumes(void **state) {
    Mesh tube = plain_tube(*state, 12, 12, 14);
    for (int i = 0; i < oc_printer_count(); i++) {
        Printed print = printed(*state, &tube, oc_printer_name(i), "resume_at=10|base_layers=0");
        assert_starts_above(&print, 9.9);
        double primed = 0;
        for (const GcodeStep *step = print.steps.at; !step->is_bead; step++) primed += step->volume;
        assert_true(primed > 1);
        EACH_STEP(step, print.steps)
        if (step->knows_xy) assert_true(step->to.z > 7);
        assert_false(has_line(&print, "G29") || has_line(&print, "G80") || has_line(&print, "START_PRINT"));
    }
}

static void resumed_fdm_print_is_hot_and_cooled_as_at_that_height(void **state) {
    Mesh tube = plain_tube(*state, 12, 12, 12);
    Printed print = printed(*state, &tube, "ender-3", "resume_at=10|by_height=8- nozzle_temperature=225");
    assert_int_equal(print.beads.at[0].nozzle_temperature, 225);
    assert_int_equal(print.beads.at[0].fan_pwm, 255);
    assert_true(has_line(&print, "M109 S225"));
    assert_false(has_line(&print, "G28\n"));
    assert_true(strstr(print.gcode, "G28 X Y") < strstr(print.gcode, "M104"));
}

static void height_comes_from_the_nozzle_or_from_homing_where_that_is_safe(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 40);
    Printed print = printed(*state, &tube, "reference-clay", "resume_at=30|resume_z=touching");
    assert_true(has_line(&print, "G92 Z30"));
    assert_starts_above(&print, 30);
    print = printed(*state, &tube, "reference-clay", "resume_at=30|resume_z=homed|z_home=corner");
    assert_true(has_line(&print, "G28\n"));
    assert_job_refused(*state, &tube, "reference-clay", "resume_at=30|resume_z=homed|z_home=corner|nozzle_length=20",
                       "resume_z");
}

static void what_stands_is_an_obstacle_in_the_replay(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 40);
    Settings settings = clay_rig();
    settings.resume_at = 30;
    Plan plan = planned(*state, &tube, &settings);
    Toolpath toolpath = plan.toolpath;
    toolpath.moves.at[0].tip.z = 22;
    Replay replay = replay_toolpath(*state, &toolpath, &settings);
    assert_near(replay.collision_mm, 8, 0.1);
}

static void towers_all_stand_unless_the_failed_one_is_named(void **state) {
    Mesh towers = row_of_tubes(*state, 3, 15, 60, 30);
    Printed whole = printed(*state, &towers, "reference-clay", "");
    Printed all = printed(*state, &towers, "reference-clay", "resume_at=20");
    assert_int_equal(all.paths, 3);
    assert_near(volume_between(&all, 0, 99), volume_between(&whole, 20.001, 99), 1);
    assert_non_null(strstr(all.report, "resume_parts"));

    Printed second = printed(*state, &towers, "reference-clay", "resume_at=20|resume_part=2");
    assert_is_ending(&second, &whole);
    assert_int_equal(second.paths, 2);
    assert_near(volume_between(&second, 0, 99), 40 * 2 * PI * 15 * 6, 400);
    assert_starts_above(&second, 30);
    assert_null(strstr(second.report, "resume_parts"));
    assert_job_refused(*state, &towers, "reference-clay", "resume_at=20|resume_part=4", "only 3 parts");
}

static void flat_pot_beside_a_curved_one_goes_on_from_the_height_too(void **state) {
    Mesh wavy = wavy_rimmed_tube(*state), tube = plain_tube(*state, 15, 15, 34);
    tube = shape_moved(*state, &tube, (Vec3){140, 0, 0});
    Mesh both = shape_union(*state, &wavy, &tube);
    Printed print = printed(*state, &both, "reference-clay", "resume_at=29");
    double lowest[2] = {INFINITY, INFINITY};
    EACH_STEP(bead, print.beads) lowest[bead->to.x > 270] = min(lowest[bead->to.x > 270], bead->to.z);
    assert_between(lowest[0], 18, 27);
    assert_near(lowest[1], 29, 0.05);
}

static void pauses_that_are_past_go_and_the_cartridge_is_counted_anew(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 40);
    Printed print = printed(*state, &tube, "reference-clay", "resume_at=20|pause_at=10,20,35|cartridge_ml=10");
    assert_int_equal(print.pause_count, 3);
    assert_near(print.pauses.at[0].height, 28, 0.05);
    assert_string_equal(print.pauses.at[0].cause, "refill");
    assert_near(print.pauses.at[1].height, 35, 0);
}

static void support_stands_if_it_was_set_in_and_is_asked_for_if_not(void **state) {
    Mesh table = shape_lathe(*state, (const double[][2]){{25, 0}, {25, 30}, {0, 30}}, 3, 48);
    Printed print =
        printed(*state, &table, "reference-clay", "supports=true|close_lid=true|nozzle_length=12|resume_at=8");
    assert_int_equal(print.pause_count, 1);
    assert_string_equal(print.pauses.at[0].cause, "support");
    print = printed(*state, &table, "reference-clay", "supports=true|close_lid=true|resume_at=8");
    assert_int_equal(print.pause_count, 0);
    assert_starts_above(&print, 28);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(resumed_print_is_the_rest_of_the_whole_one),
        TEST(no_printer_probes_purges_or_crosses_low_when_it_resumes),
        TEST(resumed_fdm_print_is_hot_and_cooled_as_at_that_height),
        TEST(height_comes_from_the_nozzle_or_from_homing_where_that_is_safe),
        TEST(what_stands_is_an_obstacle_in_the_replay),
        TEST(towers_all_stand_unless_the_failed_one_is_named),
        TEST(flat_pot_beside_a_curved_one_goes_on_from_the_height_too),
        TEST(pauses_that_are_past_go_and_the_cartridge_is_counted_anew),
        TEST(support_stands_if_it_was_set_in_and_is_asked_for_if_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
