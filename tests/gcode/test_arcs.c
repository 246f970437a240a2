// G2 and G3, written and read back.
#include "gcode/verify.h"
#include "printer/firmware.h"
#include "support/harness.h"
#include "support/printers.h"
#include "support/shell.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// `turns` about (100, 100), which climb one layer each; backward when negative.
static Sketch helix(const Task *task, double radius, double turns, int sides, double waviness) {
    Settings rig = fdm_rig();
    rig.arcs = true;
    Sketch sketch = sketch_new(task, rig, 100 + radius + waviness, 100, 1);
    for (int i = 1; i <= fabs(turns) * sides; i++) {
        double angle = copysign(2 * PI * i / sides, turns), r = radius + waviness * cos(5 * angle);
        sketch.layer = (i - 1) / sides;
        sketch_bead(&sketch, 100 + r * cos(angle), 100 + r * sin(angle), 1 + rig.layer_height * i / sides);
    }
    return sketch;
}

static int lines_of(const char *text, const char *start) {
    int count = 0;
    for (text = strstr(text, ";LAYER:0"); (text = strstr(text + 1, start));) count++;
    return count;
}

// Returns the furthest that a bead's end in `from` lies from the beads of `to`.
static double furthest_apart(const Moves *from, const Moves *to) {
    double furthest = 0;
    for (int i = 1; i < from->count; i++) {
        double nearest = from->at[i].role == OC_ROLE_TRAVEL ? 0 : INFINITY;
        for (const Move *move = to->at + 1; move < to->at + to->count; move++) {
            Vec3 p = from->at[i].tip,
                 on = vec_mix(move[-1].tip, move->tip, flat_nearest_on_segment(p, move[-1].tip, move->tip));
            if (move->role != OC_ROLE_TRAVEL) nearest = min(nearest, vec_distance(p, on));
        }
        furthest = max(furthest, nearest);
    }
    return furthest;
}

// The reader's chords end on the arcs, so their ends show how far the arcs stray.
static void assert_same_print(const Sketch *sketch) {
    const Settings *rig = &sketch->settings;
    Findings findings = findings_for(sketch->task, rig, sketch_gcode(sketch));
    Estimate planned = estimate_toolpath(sketch->task, &sketch->toolpath, rig, NULL);
    assert_int_equal(findings.paths, 1);
    assert_near(findings.estimate.volume_mm3, planned.volume_mm3, 1e-3);
    assert_near(findings.estimate.bead_mm, planned.bead_mm, 0.002 * planned.bead_mm);
    assert_between(furthest_apart(&findings.toolpath.moves, &sketch->toolpath.moves), 0,
                   rig->tolerance * rig->bead_width);
}

static void helix_takes_two_arcs_a_turn_either_way(void **state) {
    for (int way = -1; way <= 1; way += 2) {
        Sketch sketch = helix(*state, 30, 2 * way, 201, 0);
        const char *text = sketch_gcode(&sketch);
        assert_int_equal(lines_of(text, way > 0 ? "\nG3 X" : "\nG2 X"), 4); // each under half a turn
        assert_int_equal(lines_of(text, way > 0 ? "\nG2 X" : "\nG3 X"), 0);
        assert_mentions(text, " Z1.1 I-30 J0 E");
        assert_same_print(&sketch);
    }
}

static void wavy_wall_stays_within_tolerance(void **state) {
    Sketch sketch = helix(*state, 30, 1, 800, 2);
    const char *text = sketch_gcode(&sketch);
    assert_between(lines_of(text, "\nG2 X"), 5, 100);
    assert_between(lines_of(text, "\nG"), 10, 500);
    assert_same_print(&sketch);
}

static void facets_bumps_and_tight_circles_stay_straight(void **state) {
    Sketch faceted = helix(*state, 30, 1, 24, 0), tight = helix(*state, 2, 1, 100, 0),
           bumpy = helix(*state, 30, 1, 200, 0);
    for (int i = 0; i < bumpy.toolpath.moves.count; i += 2) bumpy.toolpath.moves.at[i].tip.z += 0.05;
    assert_int_equal(lines_of(sketch_gcode(&faceted), "\nG3"), 0);
    assert_int_equal(lines_of(sketch_gcode(&tight), "\nG3"), 0);
    assert_int_equal(lines_of(sketch_gcode(&bumpy), "\nG3"), 0);
}

static void arc_ends_where_width_speed_or_climate_changes(void **state) {
    Sketch sketch = helix(*state, 30, 0.4, 200, 0);
    for (int i = 21; i <= 80; i++)
        sketch.toolpath.moves.at[i].width = 2, sketch.toolpath.moves.at[i].pace = i > 40 ? 0.5F : 1;
    PUSH(sketch.task->arena, sketch.toolpath.climates, (Climate){0});
    PUSH(sketch.task->arena, sketch.toolpath.climates, (Climate){.before_move = 61, .fan_speed = 100});
    const char *text = sketch_gcode(&sketch);
    assert_in_order(text, ";WIDTH:1.5\nG3", ";WIDTH:2\nG3", " F750\nM106 S255\nG3");
    assert_int_equal(lines_of(text, "\nG3"), 4);
    assert_same_print(&sketch);
}

static void no_arc_has_more_e_than_marlin_takes(void **state) {
    Sketch sketch = helix(*state, 30, 1, 200, 0);
    sketch.settings.e_unit = E_UNIT_PATH, sketch.settings.e_per_mm = 10;
    const char *text = sketch_gcode(&sketch);
    assert_int_equal(lines_of(text, "\nG3"), 20); // ten moves of 9.42 each
    assert_same_print(&sketch);
}

static void firmware_that_may_skip_arcs_warns_and_one_that_does_refuses(void **state) {
    const Task *task = *state;
    Sketch sketch = helix(task, 30, 1, 200, 0);
    sketch.settings.firmware = FIRMWARE_KLIPPER;
    assert_ok(task, verify_blocks(task, &sketch.toolpath, &sketch.settings));
    assert_mentions(notice_in(&task->journal->notices, "arcs")->message, "[gcode_arcs]");
    sketch.settings.skipped_commands = "g2, g3";
    assert_int_equal(verify_blocks(task, &sketch.toolpath, &sketch.settings), OC_ERROR_UNPRINTABLE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(helix_takes_two_arcs_a_turn_either_way),
        TEST(wavy_wall_stays_within_tolerance),
        TEST(facets_bumps_and_tight_circles_stay_straight),
        TEST(arc_ends_where_width_speed_or_climate_changes),
        TEST(no_arc_has_more_e_than_marlin_takes),
        TEST(firmware_that_may_skip_arcs_warns_and_one_that_does_refuses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
