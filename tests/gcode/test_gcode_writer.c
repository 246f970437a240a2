// The G-code that the writer gives, read as text and as the firmware would read it.
#include "check/findings.h"
#include "printer/firmware.h"
#include "support/harness.h"
#include "support/moves.h"
#include "support/public.h"
#include "support/shell.h"

#include <stdlib.h>
#include <string.h>

// One bead, 10 mm long and so 60 mm³ on the clay rig.
static Sketch one_bead(const Task *task, Settings rig) {
    Sketch sketch = sketch_new(task, rig, 100, 100, 1);
    sketch_bead(&sketch, 110, 100, 1);
    return sketch;
}

static const char *one_bead_gcode(const Task *task, Settings rig) {
    Sketch sketch = one_bead(task, rig);
    return sketch_gcode(&sketch);
}

static Findings check(const Sketch *sketch) {
    const char *text = sketch_gcode(sketch);
    Findings findings;
    assert_ok(sketch->task, check_gcode(sketch->task, (Bytes){text, strlen(text)}, &sketch->settings, &findings));
    return findings;
}

static int count_of(const char *text, const char *part) {
    int count = 0;
    for (; (text = strstr(text, part)); text++) count++;
    return count;
}

static void e_follows_each_convention(void **state) {
    Settings rig = clay_rig();
    assert_mentions(one_bead_gcode(*state, rig), "G1 X110 Y100 E24.9451\n"); // 60 / (pi 0.875²)
    rig.e_unit = E_UNIT_VOLUME, rig.flow = 1.1;
    assert_mentions(one_bead_gcode(*state, rig), " E66\n");
    rig.e_unit = E_UNIT_PATH, rig.flow = 1, rig.e_per_mm = 2.5;
    assert_mentions(one_bead_gcode(*state, rig), " E25\n");
    rig.e_per_mm_area = 3;
    assert_mentions(one_bead_gcode(*state, rig), " E50\n");
}

static void rounding_of_e_does_not_add_up(void **state) {
    for (int relative = 0; relative < 2; relative++) {
        Settings rig = fdm_rig();
        rig.relative_e = relative, rig.filament_diameter = 20; // so that a move has 1.9 steps of E
        Sketch sketch = sketch_new(*state, rig, 10, 10, 0.2);
        for (int i = 1; i <= 5000; i++) sketch_bead(&sketch, 10 + 0.02 * i, 10, 0.2);
        assert_near(check(&sketch).estimate.volume_mm3, 100 * 0.3, 0.004);
    }
}

static void tiny_and_upright_moves_do_not_break_a_path(void **state) {
    Sketch sketch = one_bead(*state, clay_rig());
    sketch_bead(&sketch, 110, 100, 1);
    sketch_bead(&sketch, 110.0004, 100, 1);
    sketch_bead(&sketch, 110, 100, 2);
    sketch_bead(&sketch, 100, 100, 2);
    assert_int_equal(count_of(sketch_gcode(&sketch), "G1 X110 Y100"), 2);
    assert_int_equal(check(&sketch).paths, 1);
}

static void long_runs_of_e_are_split_and_zeroed(void **state) {
    for (int firmware = FIRMWARE_MARLIN; firmware <= FIRMWARE_REPRAP; firmware++) {
        Settings rig = clay_rig();
        rig.firmware = firmware, rig.relative_e = false, rig.prime_amount = 1000, rig.end_retraction = 300;
        Sketch sketch = sketch_new(*state, rig, 20, 20, 1);
        for (int i = 1; i <= 20; i++) sketch_bead(&sketch, i % 2 ? 420 : 20, 20, 1);
        Findings findings = check(&sketch);
        assert_int_equal(findings.notices.count, 0);
        assert_int_equal(findings.paths, 1);
        assert_near(findings.estimate.volume_mm3, 20 * 400 * 6, 0.01);
        for (const char *e = sketch_gcode(&sketch); (e = strstr(e + 1, " E"));)
            assert_between(strtod(e + 2, NULL), -300, 5000);
    }
}

static void feed_keeps_each_axis_within_its_limit(void **state) {
    Settings rig = clay_rig();
    rig.z_speed_limit = 5;
    Sketch sketch = one_bead(*state, rig);
    sketch_bead(&sketch, 122, 100, 6); // 5 mm up in 13
    assert_mentions(sketch_gcode(&sketch), "Z6 E29.93412 F780\n");
    rig.e_unit = E_UNIT_VOLUME, rig.e_speed_limit = 60;
    assert_mentions(one_bead_gcode(*state, rig), "E60 F600\n");
    rig.xy_speed_limit = 4;
    assert_mentions(one_bead_gcode(*state, rig), "E60 F240\n");
}

static void pace_and_first_layer_set_the_feed(void **state) {
    Settings rig = clay_rig();
    rig.first_layer_speed = 10;
    Sketch sketch = one_bead(*state, rig);
    sketch.layer = 1;
    sketch_bead(&sketch, 120, 100, 1);
    sketch.toolpath.moves.at[2].pace = 0.5F;
    const char *text = sketch_gcode(&sketch);
    assert_mentions(text, "X110 Y100 E24.9451 F600\n");
    assert_mentions(text, "X120 Y100 E24.9451 F750\n");
}

static void retraction_is_given_back_before_the_next_path(void **state) {
    Settings rig = clay_rig();
    assert_null(strstr(one_bead_gcode(*state, rig), "E-"));
    rig.retraction = 2, rig.retraction_speed = 30;
    Sketch sketch = one_bead(*state, rig);
    sketch_travel(&sketch, 130, 100, 1);
    sketch_bead(&sketch, 140, 100, 1);
    assert_mentions(sketch_gcode(&sketch), "G1 E-2 F1800\nG1 X130 Y100 F1500\nG1 E2 F1800\nG1 X140");
}

static void each_dialect_allows_cold_extrusion_and_mixes(void **state) {
    Settings rig = clay_rig();
    rig.mix_ratio = 0.8;
    const char *marlin = one_bead_gcode(*state, rig);
    assert_mentions(marlin, "M302 P1");
    assert_mentions(marlin, "G90\nM83\nG92 E0\nM163 S0 P0.800\nM163 S1 P0.200\nM164 S0\n");
    rig.firmware = FIRMWARE_REPRAP;
    assert_mentions(one_bead_gcode(*state, rig), "M567 P0 E0.800:0.200\n");
    rig.firmware = FIRMWARE_KLIPPER, rig.mix_ratio = 0;
    assert_null(strstr(one_bead_gcode(*state, rig), "M302"));
}

static void heaters_and_fan_are_started_and_stopped(void **state) {
    Settings rig = fdm_rig();
    rig.nozzle_temperature = 200, rig.bed_temperature = 55, rig.fan_speed = 40;
    Sketch sketch = one_bead(*state, rig);
    sketch.layer = 1;
    sketch_bead(&sketch, 120, 100, 1);
    const char *text = sketch_gcode(&sketch);
    assert_null(strstr(text, "M302"));
    assert_mentions(text, "M190 S55\nM109 S200\n");
    assert_mentions(text, ";LAYER:1\nM106 S102\n");
    assert_mentions(text, "M104 S0\nM140 S0\nM107\n");
    rig.start_gcode = "START HOT={nozzle_temperature} {move.axes}";
    text = one_bead_gcode(*state, rig);
    assert_mentions(text, "M190 S55\nM107\nSTART HOT=200 {move.axes}\n");
}

static void start_crosses_above_a_standing_support(void **state) {
    Sketch support = sketch_new(*state, clay_rig(), 50, 20, 30);
    sketch_bead(&support, 50, 200, 30);
    Sketch sketch = one_bead(*state, clay_rig());
    PUSH(sketch.task->arena, sketch.toolpath.inserts, (Insert){.material = support.toolpath.moves});
    assert_mentions(sketch_gcode(&sketch), "G92 E0\nG1 Z32 F1500\nG1 X100 Y100\nG1 Z1\n");
}

static void pause_parks_away_and_comes_back(void **state) {
    static const char *const waits[] = {[FIRMWARE_MARLIN] = "M117 Set  it  in\nM84 S0\nM0 Set  it  in\n",
                                        [FIRMWARE_KLIPPER] = "M117 Set  it  in\nPAUSE\n",
                                        [FIRMWARE_REPRAP] = "M291 P\"Set  it  in\" S2\n"};
    for (int firmware = 0; firmware < COUNT_OF(waits); firmware++) {
        Sketch sketch = one_bead(*state, clay_rig());
        sketch.settings.firmware = firmware;
        sketch_travel(&sketch, 110, 100, 40);
        PUSH(sketch.task->arena, sketch.toolpath.inserts, (Insert){.message = "Set\n\"it\";in", .before_move = 3});
        sketch_travel(&sketch, 110, 100, 2);
        sketch_bead(&sketch, 100, 100, 2);
        const char *text = sketch_gcode(&sketch);
        assert_mentions(text, "G1 X465 Y365\nM400\n");
        assert_mentions(text, waits[firmware]);
        assert_mentions(text, "G1 Z40 F1500\nG1 X110 Y100\nG1 Z2\n;TYPE:External perimeter\n");
        assert_int_equal(check(&sketch).faults.count, 0);
    }
}

static void names_stay_in_their_comments(void **state) {
    const Task *task = *state;
    Settings rig = clay_rig();
    char *name = NEW(task->arena, char, 601);
    for (int i = 0; i < 600; i++) name[i] = "ö"[i % 2];
    rig.model_name = "pot\nM112\rM112";
    rig.printer_name = name;
    const char *text = one_bead_gcode(task, rig);
    assert_mentions(text, "; model = pot M112 M112\n");
    assert_int_equal(strcspn(strstr(text, "; printer = "), "\n"), 12 + 41 * 2); // whole letters within 95 bytes
}

static void header_serves_hosts_and_viewers(void **state) {
    const Task *task = *state;
    Sketch sketch = one_bead(task, clay_rig());
    sketch.settings.timestamp = 86400 * 365 + 3723;
    const unsigned char png[61] = {0x89, 'P', 'N', 'G', [18] = 1, [19] = 44, [23] = 200, [60] = 0xff};
    Transform placement = {{{0, -2, 0, 7.5}, {2, 0, 0, 8}, {0, 0, 2, -0.0}}};
    Print print = {.toolpath = &sketch.toolpath,
                   .estimate = &(Estimate){.minutes = 61.5},
                   .placement = &placement,
                   .thumbnail = {(const char *)png, sizeof png}};
    Gathered text = {.arena = task->arena};
    Writer writer = writer_new(task->arena, gather, &text);
    assert_ok(task, write_gcode(task, &print, &sketch.settings, &writer));
    assert_ok(task, writer_finish(task, &writer));
    assert_mentions(text.bytes.at, "; generated by onecoil " OC_VERSION " on 1971-01-01 at 01:02:03");
    assert_mentions(text.bytes.at, ";TIME:3690\n");
    assert_mentions(text.bytes.at, "(normal mode) = 1h 1m 30s\n");
    assert_mentions(text.bytes.at, "; placement = 0 -2 0 7.5 2 0 0 8 0 0 2 0\n");
    assert_mentions(text.bytes.at, "; thumbnail begin 300x200 84\n; iVBORw");
    assert_mentions(text.bytes.at, "\n; AAAA/w==\n; thumbnail end\n");
}

static void endless_gcode_is_refused(void **state) {
    const Task *task = *state;
    Sketch sketch = one_bead(task, clay_rig());
    Writer writer = writer_new(task->arena, gather, &(Gathered){.arena = task->arena});
    Print print = {.toolpath = &sketch.toolpath, .estimate = &(Estimate){.volume_mm3 = 1e11}};
    assert_int_equal(write_gcode(task, &print, &sketch.settings, &writer), OC_ERROR_LIMIT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(e_follows_each_convention),
        TEST(rounding_of_e_does_not_add_up),
        TEST(tiny_and_upright_moves_do_not_break_a_path),
        TEST(long_runs_of_e_are_split_and_zeroed),
        TEST(feed_keeps_each_axis_within_its_limit),
        TEST(pace_and_first_layer_set_the_feed),
        TEST(retraction_is_given_back_before_the_next_path),
        TEST(each_dialect_allows_cold_extrusion_and_mixes),
        TEST(heaters_and_fan_are_started_and_stopped),
        TEST(start_crosses_above_a_standing_support),
        TEST(pause_parks_away_and_comes_back),
        TEST(names_stay_in_their_comments),
        TEST(header_serves_hosts_and_viewers),
        TEST(endless_gcode_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
