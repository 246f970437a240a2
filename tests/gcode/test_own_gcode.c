// The replay of the start, the pauses and the end, with the user's own G-code in them.
#include "gcode/blocks.h"
#include "gcode/verify.h"
#include "printer/bed.h"
#include "support/harness.h"
#include "support/printers.h"
#include "support/shell.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The frame stands from X100 to X120 and 30 mm tall, and the nozzle parks at X5 Y5.
static Sketch ender_frame(const Task *task) { return square_frame(task, opened_printer(task, "ender-3"), 30); }

static oc_status verify(const Sketch *sketch) {
    sketch->task->journal->notices = (Notices){0};
    return verify_blocks(sketch->task, &sketch->toolpath, &sketch->settings);
}

static void assert_unsafe(const Sketch *sketch, const char *words) {
    assert_int_equal(verify(sketch), OC_ERROR_UNSAFE);
    assert_mentions(sketch->task->journal->error, words);
}

static const Notice *only_notice(const Sketch *sketch, const char *code) {
    assert_ok(sketch->task, verify(sketch));
    const Notices *notices = &sketch->task->journal->notices;
    assert_int_equal(notices->count, 1);
    assert_string_equal(notices->at ? notices->at[0].code : "", code);
    return &notices->at[0];
}

static void end_that_comes_down_on_the_print_is_refused_by_its_line(void **state) {
    Sketch sketch = ender_frame(*state);
    sketch.settings.end_gcode = "G1 Z10 ; clear of it here\nM84";
    assert_ok(sketch.task, verify(&sketch));
    sketch.settings.end_gcode = "G1 Z4\nG1 Y{bed_y} ; but the beam crosses it\nM84";
    assert_unsafe(&sketch, "In end_gcode, at \"G1 Y220\", the gantry runs 1.00 mm deep");
    sketch.settings.end_gcode = "G28";
    assert_ok(sketch.task, verify(&sketch));
    sketch.settings.z_home = Z_HOME_CENTRE;
    assert_unsafe(&sketch, "at \"G28\", the carriage runs 28.50 mm deep");
    sketch.settings.z_home = Z_HOME_UNKNOWN;
    only_notice(&sketch, "homing");
}

static void end_that_wipes_by_a_relative_move_is_given_room(void **state) {
    Sketch sketch = ender_frame(*state);
    sketch.settings.end_gcode = "G91\nG1 Z0.5 X-20 Y-20";
    assert_mentions(sketch_gcode(&sketch), "G1 X25 Y25 ");
    assert_int_equal(findings_for(sketch.task, &sketch.settings, sketch_gcode(&sketch)).faults.count, 0);
}

static void pause_meets_only_what_stands_by_then(void **state) {
    Sketch sketch = ender_frame(*state);
    sketch.settings.pause_gcode = "G1 X110 Y110\nG1 Z20\nM0";
    PUSH(sketch.task->arena, sketch.toolpath.inserts, (Insert){.message = "Early", .before_move = 6});
    assert_ok(sketch.task, verify(&sketch));
    add_pause_and_bead(&sketch, (Insert){.message = "Late"});
    assert_unsafe(&sketch, "In pause_gcode, at \"G1 Z20\", the carriage runs 8.50 mm deep");
}

static void way_back_from_a_pause_rises_before_it_crosses(void **state) {
    Sketch sketch = ender_frame(*state);
    sketch.settings.pause_gcode = "G91\nG1 Z-20\nM0";
    add_pause_and_bead(&sketch, (Insert){.message = "Set in supports 1 and P2"});
    assert_ok(sketch.task, verify(&sketch));
    assert_in_order(sketch_gcode(&sketch), "M117 Set in supports: 1 and P:2\n", "M0\nG21\nG90\nM83\nG92 E0\nG1 Z32 ");
}

static void homing_onto_a_standing_support_is_refused_with_the_remedy(void **state) {
    Sketch sketch = ender_frame(*state), support = sketch_new(*state, sketch.settings, 20, 20, 10);
    sketch_bead(&support, 30, 20, 10);
    PUSH(sketch.task->arena, sketch.toolpath.inserts, (Insert){.material = support.toolpath.moves});
    assert_unsafe(&sketch, "In start_gcode");
    assert_string_equal(sketch.task->journal->failure.remedies.at[0].changes, "support_pause=always");
    sketch.settings.z_home = Z_HOME_TOP, sketch.settings.start_gcode = "G28\nG29";
    sketch.toolpath.inserts.at[0].material.at[0].tip.x = sketch.toolpath.inserts.at[0].material.at[1].tip.x = 80;
    assert_int_equal(only_notice(&sketch, "probing")->severity, SEVERITY_DANGER);
}

static void leaving_the_volume_warns_when_near_and_fails_when_far(void **state) {
    Sketch sketch = ender_frame(*state);
    sketch.settings.start_gcode = "G28\nG1 Y-2.5 Z0.3\nG1 X60 E9";
    assert_string_equal(only_notice(&sketch, "own_gcode_outside")->remedies.at[0].changes, "bed_overtravel=3");
    sketch.settings.start_gcode = "G28\nG1 X300";
    assert_unsafe(&sketch, "80.00 mm outside");
    sketch.settings.start_gcode = "G28\nG1 Z-0.5";
    assert_unsafe(&sketch, "0.50 mm below the bed");
    sketch.settings.start_gcode = "G28\nG1 X300 Z-0.5 ; trusted\nG1 X10 Z5";
    assert_ok(sketch.task, verify(&sketch));
    sketch.settings.end_gcode = "G1 X110 Y110 Z-1 ; trusted";
    assert_unsafe(&sketch, "deep into the print");
}

static void what_cannot_be_followed_is_said_and_the_rest_still_replayed(void **state) {
    Sketch sketch = ender_frame(*state);
    sketch.settings.end_gcode = "PRINT_END";
    assert_int_equal(only_notice(&sketch, "macro")->severity, SEVERITY_INFO);
    sketch.settings.end_gcode = "M104 S[idle_temperature]";
    assert_mentions(only_notice(&sketch, "placeholder")->message, "S[idle_temperature]");
    sketch.settings.end_gcode = "G1 X1,5";
    only_notice(&sketch, "unreadable");
    sketch.settings.end_gcode = "G1 X1,5\nG1 X110 Y110 Z2";
    assert_unsafe(&sketch, "G1 X110 Y110 Z2");
}

static void start_that_leaves_the_nozzle_cool_is_a_danger(void **state) {
    Sketch sketch = ender_frame(*state);
    sketch.settings.start_gcode = "M109 R150\nG28";
    only_notice(&sketch, "cold_extrusion");
    sketch.settings.prime_amount = 0;
    assert_mentions(only_notice(&sketch, "cold_extrusion")->message, "M109 S{nozzle_temperature}");
}

static void resumed_delta_finds_its_board_again(void **state) {
    Settings cerambot = opened_printer(*state, "cerambot");
    cerambot.resume_at = 30;
    Sketch stump = square_frame(*state, cerambot, 30), sketch = sketch_new(*state, cerambot, -10, -10, 33);
    sketch_travel(&sketch, -10, -10, 31.2);
    sketch_bead(&sketch, 10, -10, 31.2);
    sketch.toolpath.resume_height = 30;
    PUSH(sketch.task->arena, sketch.toolpath.inserts, (Insert){.material = stump.toolpath.moves, .cause = "resume"});
    assert_ok(sketch.task, verify(&sketch));
    assert_in_order(sketch_gcode(&sketch), "G28\nG1 Z40.5 ", "G92 Z32");
    assert_null(strstr(sketch_gcode(&sketch), "Z8.5"));
    sketch.settings.resume_gcode = cerambot.start_gcode;
    assert_unsafe(&sketch, "In resume_gcode");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(end_that_comes_down_on_the_print_is_refused_by_its_line),
        TEST(end_that_wipes_by_a_relative_move_is_given_room),
        TEST(pause_meets_only_what_stands_by_then),
        TEST(way_back_from_a_pause_rises_before_it_crosses),
        TEST(homing_onto_a_standing_support_is_refused_with_the_remedy),
        TEST(leaving_the_volume_warns_when_near_and_fails_when_far),
        TEST(what_cannot_be_followed_is_said_and_the_rest_still_replayed),
        TEST(start_that_leaves_the_nozzle_cool_is_a_danger),
        TEST(resumed_delta_finds_its_board_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
