// The published facts about each built-in printer, as they show in its G-code and in the replay of G-code.
#include "check/firmware_limits.h"
#include "gcode/verify.h"
#include "printer/bed.h"
#include "printer/firmware.h"
#include "printer/nozzle.h"
#include "printer/profile.h"
#include "support/harness.h"
#include "support/printers.h"
#include "support/shell.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *frame_gcode(const Task *task, const char *printer) {
    Sketch sketch = square_frame(task, opened_printer(task, printer), 30);
    return sketch_gcode(&sketch);
}

static Sketch paused_frame(const Task *task, Settings printer) {
    Sketch sketch = square_frame(task, printer, 30);
    add_pause_and_bead(&sketch, (Insert){.message = "Refill"});
    return sketch;
}

// Returns the number after the first `word` that follows `mark`.
static double number_after(const char *text, const char *mark, const char *word) {
    assert_in_order(text, mark, word);
    return strtod(strstr(strstr(text, mark), word) + strlen(word), NULL);
}

static const char *fault_of(const Task *task, const Settings *printer, const char *gcode) {
    Findings findings = findings_for(task, printer, gcode);
    return findings.faults.count ? findings.faults.at[0].code : "";
}

static const char *fault_at(const Task *task, const Settings *printer, double x, double y, double z) {
    char gcode[80];
    snprintf(gcode, sizeof gcode, "G1 X%g Y%g Z%g\n", x, y, z);
    return fault_of(task, printer, gcode);
}

static void every_printer_passes_its_own_check_with_a_pause(void **state) {
    const Task *task = *state;
    for (int i = 0; i < built_in_profile_count; i++) {
        Settings printer = opened_printer(task, built_in_profiles[i].name);
        if (strcmp(built_in_profiles[i].name, "voron-2") == 0) printer.skipped_commands = "";
        Sketch sketch = paused_frame(task, printer);
        assert_ok(task, verify_blocks(task, &sketch.toolpath, &printer));
        Findings findings = findings_for(task, &printer, sketch_gcode(&sketch));
        assert_int_equal(findings.faults.count, 0);
        assert_int_equal(findings.notices.count, printer.firmware == FIRMWARE_KLIPPER);
        assert_true(printer.firmware != FIRMWARE_KLIPPER || notice_in(&findings.notices, "macro"));
        assert_near(findings.estimate.volume_mm3, 180 * printer.bead_width * printer.layer_height, 0.01);
    }
}

static void volumes_end_where_they_are_published_to(void **state) {
    static const struct {
        const char *name;
        double x, y, z; // a round bed has no y, and its origin at the centre
    } volumes[] = {
        {"eazao-zero", 150, 150, 240},  {"eazao-potter", 167, 167, 280},    {"eazao-matrix-m500", 320, 320, 520},
        {"eazao-m600", 420, 420, 620},  {"potterbot-micro", 280, 265, 305}, {"potterbot-super-10", 415, 405, 500},
        {"lutum", 400, 460, 800},       {"wasp-2040-clay", 200, 0, 400},    {"cerambot", 170, 0, 289},
        {"wasp-40100", 400, 0, 1000},   {"prusa-mk3s", 250, 210, 210},      {"prusa-mk4", 250, 210, 220},
        {"prusa-mini", 180, 180, 180},  {"ender-3", 220, 220, 250},         {"ender-3-v3-se", 220, 220, 250},
        {"creality-k1", 220, 220, 250}, {"bambu-x1", 256, 256, 250},        {"voron-2", 250, 250, 230}};
    for (int i = 0; i < COUNT_OF(volumes); i++) {
        Settings printer = opened_printer(*state, volumes[i].name);
        printer.bed_overtravel = 0;
        double y = volumes[i].y, x = y > 0 ? volumes[i].x : volumes[i].x / 2, top_x = y > 0 ? x : 0;
        assert_string_equal(fault_at(*state, &printer, x, y, 1), "");
        assert_string_equal(fault_at(*state, &printer, x + 1, y, 1), "outside");
        assert_string_equal(fault_at(*state, &printer, x, y + 1, 1), "outside");
        assert_string_equal(fault_at(*state, &printer, top_x, y, volumes[i].z), "");
        assert_string_equal(fault_at(*state, &printer, top_x, y, volumes[i].z + 1), "outside");
    }
}

static void clay_printers_get_their_own_e_speed_mix_and_priming(void **state) {
    const double filament = PI * square(1.75 / 2);
    const struct {
        const char *name;
        double e_per_mm, speed;
        const char *start;
    } printers[] = {
        {"eazao-zero", 3 / filament, 25, "M82\nG92 E0\nM163 S0 P0.800\nM163 S1 P0.200\nM164 S0\n"},
        {"eazao-potter", 3 / filament, 25, "M82\nG92 E0\nM163 S0 P0.850\nM163 S1 P0.150\nM164 S0\n"},
        {"eazao-matrix-m500", 5 / filament, 20, "M163 S0 P0.850\n"},
        {"eazao-m600", 3 / filament, 20, "M163 S0 P0.870\n"},
        {"potterbot-micro", 2.5, 20, "G1 Z20 F1200\nG1 X140 Y132.5\nG1 E1000 "},
        {"potterbot-super-10", 3, 20, "G1 Z20 F1200\nG1 X207.5 Y202.5\nG1 E2000 "},
        {"lutum", 0.75, 42, "T0\nG28\n"},
        {"wasp-2040-clay", 1.2 * 0.6 / (PI * square(3.1 / 2)), 17, "G1 E39.75 "}, // 300 mm³
        {"cerambot", 0.42 * 2 * 1.2 / (PI * square(2.85 / 2)), 25, "G92 Z0\nG21\nG90\nM83\nG92 E0\nM163 S0 P0.500\n"},
        {"wasp-40100", 0.9 * 5 * 2 / (PI * square(7.5 / 2)), 60, "M82\n"}};
    for (int i = 0; i < COUNT_OF(printers); i++) {
        const char *text = frame_gcode(*state, printers[i].name);
        assert_in_order(text, "M302 P1", printers[i].start, ";LAYER:0");
        assert_near(number_after(text, ";LAYER:0", " E") / 20, printers[i].e_per_mm, 1e-5);
        char feed[24];
        snprintf(feed, sizeof feed, " F%g\n", 60 * printers[i].speed);
        assert_mentions(text, feed);
        for (const char *at = text; (at = strstr(at + 1, " F"));) // a fast travel tears the clay
            assert_true(strtod(at + 2, NULL) <= 60 * printers[i].speed || strstr(printers[i].name, "potterbot"));
        assert_true(strstr(text, "E-") == strstr(text, "E-300 ")); // only the PotterBots back off, at the end
    }
    assert_near(number_after(frame_gcode(*state, "wasp-40100"), ";LAYER:0", " F"), 33 * 60, 0);
}

static void z_moves_keep_each_printers_limit(void **state) {
    static const struct {
        const char *name;
        double speed;
    } limits[] = {{"eazao-zero", 5},    {"prusa-mk3s", 12},  {"prusa-mk4", 40}, {"prusa-mini", 12}, {"ender-3", 5},
                  {"ender-3-v3-se", 5}, {"creality-k1", 30}, {"bambu-x1", 20},  {"voron-2", 50}};
    for (int i = 0; i < COUNT_OF(limits); i++)
        assert_near(number_after(frame_gcode(*state, limits[i].name), "G1 Z30", " F"), 60 * limits[i].speed, 0);
}

// A bead stands at X10 Y40, and the nozzle comes down to Z1 at a distance from its edge.
static const char *fault_beside(const Task *task, const Settings *printer, double height, double dx, double dy) {
    char gcode[160];
    snprintf(gcode, sizeof gcode, "G1 X10 Y39 Z%g\nG1 Y40 E0.05\nG1 X%g Y%g\nG1 Z1\n", 1 + height,
             10 + (dx > 0 ? dx + printer->bead_width / 2 : 0), 40 + (dy > 0 ? dy + printer->bead_width / 2 : 0));
    return fault_of(task, printer, gcode);
}

static void heads_have_their_published_reach_and_beam(void **state) {
    static const struct {
        const char *name;
        double reach, beam;
    } heads[] = {{"prusa-mk3s", 83, 11},    {"prusa-mk4", 61, 11},   {"prusa-mini", 89, 22}, {"ender-3", 55, 25},
                 {"ender-3-v3-se", 90, 47}, {"creality-k1", 47, 34}, {"bambu-x1", 68, 34},   {"voron-2", 70, 20}};
    for (int i = 0; i < COUNT_OF(heads); i++) {
        Settings printer = opened_printer(*state, heads[i].name);
        assert_string_equal(fault_beside(*state, &printer, 5, 0, heads[i].reach - 0.5), "carriage");
        assert_string_equal(fault_beside(*state, &printer, 100, 0, heads[i].reach + 0.5), "");
        assert_string_equal(fault_beside(*state, &printer, heads[i].beam, 150, 0), "");
        assert_string_equal(fault_beside(*state, &printer, heads[i].beam + 0.5, 150, 0), "gantry");
    }
    Settings mk4 = opened_printer(*state, "prusa-mk4"), mk3s = opened_printer(*state, "prusa-mk3s");
    assert_string_equal(fault_beside(*state, &mk4, 3, 7.2, 0), "");
    assert_string_equal(fault_beside(*state, &mk4, 3, 5, 0), "nozzle");
    assert_string_equal(fault_beside(*state, &mk3s, 1.2, 23, 0), "carriage"); // its probe
}

static void fdm_printers_start_retract_and_end_as_their_makers_do(void **state) {
    assert_in_order(frame_gcode(*state, "prusa-mk3s"), "M862.3 P \"MK3S\"", "M862.1 P0.4", "G28 W", "G80", ";LAYER:0",
                    "G1 Y210 F3000\nM84\n");
    assert_in_order(frame_gcode(*state, "prusa-mk4"), "M862.3 P \"MK4\"", "M109 R170", "G28", "G1 E-2", "G29 P9",
                    "G29\n", "M109 S210", ";LAYER:0", "G1 Y210");
    assert_in_order(frame_gcode(*state, "prusa-mini"), "M862.3 P \"MINI\"", "M109 R170", "G29", "M109 S210", "G1 Y180");
    assert_in_order(frame_gcode(*state, "ender-3"), "G28", "G1 E-5 F1500", "G1 Y220");
    assert_in_order(frame_gcode(*state, "ender-3-v3-se"), "G28", "M109 S210", "G1 E-1.2 F2400", "G1 Y220");
    assert_in_order(frame_gcode(*state, "creality-k1"), "M140 S0\nM104 S0\nSTART_PRINT EXTRUDER_TEMP=210 BED_TEMP=60\n",
                    "G1 E-0.5 ", "END_PRINT");
    assert_in_order(frame_gcode(*state, "bambu-x1"), "M190 S60", "M109 S150", "G28", "G1 X40", "M109 S210", " E20.8 ",
                    "G1 E-0.8 F1800");
    Settings ender = opened_printer(*state, "ender-3-v3-se");
    assert_string_equal(fault_at(*state, &ender, -2.4, 20, 0.3), ""); // where Creality's files purge
}

static void voron_homes_cold_and_is_hot_again_after_its_probe(void **state) {
    const char *text = frame_gcode(*state, "voron-2");
    assert_true(strstr(text, "G28") < strstr(text, "M109") && strstr(text, "G28") < strstr(text, "M104"));
    assert_in_order(text, "QUAD_GANTRY_LEVEL", "G28 Z", "M109 S210", ";LAYER:0");
    Settings voron = opened_printer(*state, "voron-2");
    voron.start_gcode = "G28\nQUAD_GANTRY_LEVEL";
    Sketch sketch = square_frame(*state, voron, 30);
    assert_mentions(sketch_gcode(&sketch), "QUAD_GANTRY_LEVEL\nM109 S210\n");
    Findings left_cool = findings_for(*state, &voron, "M109 S210\nM109 S150\nQUAD_GANTRY_LEVEL\nG1 X20 Z0.2 E1\n");
    assert_non_null(notice_in(&left_cool.notices, "cold_extrusion"));
}

static void priming_line_takes_an_edge_that_the_print_leaves_free(void **state) {
    Settings ender = opened_printer(*state, "ender-3");
    // 25 mm of filament is 60.1 mm³, or 125.3 mm of a line 1.6 by 0.3.
    assert_in_order(frame_gcode(*state, "ender-3"), "G1 X47.362 Y2.8", "G1 Z0.3", "G1 X172.638 Y2.8 E25 ", "G1 Z5",
                    ";LAYER:0");
    Sketch sketch = sketch_new(*state, ender, 100, 3, 0.2);
    sketch_bead(&sketch, 120, 3, 0.2);
    sketch_bead(&sketch, 120, 100, 0.2);
    assert_mentions(sketch_gcode(&sketch), "G1 X2.8 Y172.638 E25 ");
    sketch_bead(&sketch, 217, 217, 0.2);
    sketch_bead(&sketch, 3, 217, 0.2);
    assert_mentions(sketch_gcode(&sketch), "G1 E25 F300\n");
}

static void each_pause_is_one_that_the_firmware_obeys(void **state) {
    static const char *const pauses[][2] = {{"eazao-zero", "\nM25\nM400\nM400\nM400\nM400\n"},
                                            {"eazao-m600", "\nM25\n"},
                                            {"ender-3-v3-se", "\nM25\n"},
                                            {"ender-3", "\nM84 S0\nM0 Refill\n"},
                                            {"prusa-mk3s", "\nM601\n"},
                                            {"prusa-mk4", "\nM601\n"},
                                            {"creality-k1", "\nPAUSE\n"},
                                            {"bambu-x1", "\nM400 U1\n"},
                                            {"potterbot-micro", "\nM291 P\"Refill\" S2\n"}};
    for (int i = 0; i < COUNT_OF(pauses); i++) {
        Task trial = task_trial(*state);
        Sketch sketch = paused_frame(&trial, opened_printer(&trial, pauses[i][0]));
        const char *text = sketch_gcode(&sketch);
        assert_mentions(text, pauses[i][1]);
        assert_true(!strstr(text, "\nM0") == !strstr(pauses[i][1], "\nM0"));
        assert_ok(&trial, verify_blocks(&trial, &sketch.toolpath, &sketch.settings));
        assert_true(!notice_in(&trial.journal->notices, "pause_needs_card") == !strstr(text, "\nM25\n"));
    }
}

static void pause_that_would_be_skipped_is_refused_with_its_remedies(void **state) {
    const Task *task = *state;
    Sketch voron = paused_frame(task, opened_printer(task, "voron-2"));
    assert_int_equal(verify_blocks(task, &voron.toolpath, &voron.settings), OC_ERROR_UNPRINTABLE);
    assert_mentions(task->journal->error, "[pause_resume]");
    assert_string_equal(task->journal->failure.remedies.at[0].changes, "skipped_commands=");
    assert_string_equal(task->journal->failure.remedies.at[1].changes, "pause_seconds=600");
    voron.settings.pause_seconds = 600;
    assert_mentions(sketch_gcode(&voron), "M117 Refill\nG4 P600000\n");

    Sketch eazao = paused_frame(task, opened_printer(task, "eazao-zero"));
    eazao.settings.pause_seconds = 600;
    assert_mentions(sketch_gcode(&eazao), "M84 S0\nG4 S600\n");
    eazao.settings.pause_seconds = 0, eazao.settings.pause_gcode = "";
    assert_int_equal(verify_blocks(task, &eazao.toolpath, &eazao.settings), OC_ERROR_UNPRINTABLE);
}

static void check_knows_which_pauses_a_printer_skips(void **state) {
    static const char *const cases[][3] = {{"eazao-zero", "m00", "skipped_command"},
                                           {"eazao-zero", "M600", "skipped_command"},
                                           {"voron-2", "pause", "skipped_command"},
                                           {"creality-k1", "M0", "skipped_command"},
                                           {"potterbot-micro", "M0", "stops_job"},
                                           {"ender-3", "M0", NULL},
                                           {"eazao-zero", "M25", NULL}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Settings printer = opened_printer(*state, cases[i][0]);
        char gcode[80];
        snprintf(gcode, sizeof gcode, "M302 P1\nG1 X50 Z1 E1 F100\n%s\nG1 X60\n", cases[i][1]);
        Findings findings = findings_for(*state, &printer, gcode);
        if (cases[i][2])
            assert_mentions(notice_in(&findings.notices, cases[i][2])->message, "line 3 ");
        else
            assert_int_equal(findings.notices.count, 0);
    }
}

static void g90_leaves_e_relative_on_the_older_marlins(void **state) {
    static const char *const printers[] = {"prusa-mk3s", "eazao-zero", "prusa-mk4", "prusa-mini", "ender-3-v3-se"};
    for (int i = 0; i < COUNT_OF(printers); i++) {
        Settings printer = opened_printer(*state, printers[i]);
        Findings findings = findings_for(*state, &printer, "M83\nG90\nG1 X10 E1\nG1 X20 E1.5\n");
        assert_near(findings.estimate.volume_mm3 / filament_area(&printer), i < 2 ? 2.5 : 1.5, 1e-5);
    }
}

static void delta_parks_under_its_dome(void **state) {
    const Task *task = *state;
    Settings delta = opened_printer(task, "wasp-2040-clay");
    delta.bed_x = 320, delta.bed_z = 432, delta.bed_dome = 49;
    assert_string_equal(fault_at(task, &delta, 160, 0, 383), "");
    assert_string_equal(fault_at(task, &delta, 160, 0, 384), "outside");
    Settings unstated = delta;
    unstated.bed_dome = 0;
    for (int i = 0; i < 2; i++) {
        Sketch tall = square_frame(task, i ? unstated : delta, 420);
        add_pause_and_bead(&tall, (Insert){.message = "Refill"});
        const char *text = sketch_gcode(&tall);
        assert_string_equal(fault_of(task, &delta, text), "");
        assert_near(number_after(text, "; pause", " X") * sqrt(2), -10.0 / 49 * 160, 0.5); // 10 mm under the apex
    }
}

static void bambus_cutter_is_kept_clear(void **state) {
    const Task *task = *state;
    Settings bambu = opened_printer(task, "bambu-x1");
    assert_string_equal(fault_at(task, &bambu, 17, 27, 100), "keep_out");
    assert_string_equal(fault_at(task, &bambu, 19, 27, 100), "");
    Findings across = findings_for(task, &bambu, "G1 X5 Y40 Z5\nG1 Y30\nG1 X25 Y10\n");
    assert_int_equal(across.faults.at[0].line, 3);
    assert_near(across.faults.at[0].depth_mm, 5.5, 1e-9); // at X12.5 Y22.5
    // The corner is the furthest from the first print, and lies between the second and where it primes.
    static const double places[][2] = {{230, 230}, {2, 30}};
    for (int i = 0; i < COUNT_OF(places); i++) {
        Sketch sketch = sketch_new(task, bambu, places[i][0], places[i][1], 0.2);
        sketch_bead(&sketch, places[i][0], places[i][1] + 2, 0.2);
        sketch_travel(&sketch, places[i][0], places[i][1] + 2, 5);
        add_pause_and_bead(&sketch, (Insert){.message = "Colour"});
        assert_string_equal(fault_of(task, &bambu, sketch_gcode(&sketch)), "");
    }
}

static void moves_too_short_for_marlin_and_beads_too_large_for_klipper_warn(void **state) {
    const Task *task = *state;
    const Notices *notices = &task->journal->notices;
    for (int per_second = 150; per_second <= 250; per_second += 100) {
        Sketch sketch = sketch_new(task, clay_rig(), 100, 100, 1);
        for (int i = 1; i <= 200; i++) sketch_bead(&sketch, 100 + 25.0 * i / per_second, 100, 1);
        warn_of_firmware_limits(task, &sketch.toolpath, &sketch.settings);
        assert_true(!notice_in(notices, "short_moves") == (per_second < 200));
    }
    Sketch voron = square_frame(task, opened_printer(task, "voron-2"), 30);
    for (int width = 3; width <= 4; width++) { // 0.2 thick, against 4 x 0.4²
        voron.toolpath.moves.at[2].width = (float)width;
        warn_of_firmware_limits(task, &voron.toolpath, &voron.settings);
        assert_true(!notice_in(notices, "bead_area") == (width == 3));
    }
}

static void eazaos_z_jerk_slows_a_wavy_bead_but_not_a_level_one(void **state) {
    for (int wave = 0; wave < 2; wave++) {
        Sketch sketch = sketch_new(*state, opened_printer(*state, "eazao-zero"), 10, 75, 5);
        for (int i = 1; i <= 40; i++) sketch_bead(&sketch, 10 + 3 * i, 75, 5 + 0.05 * wave * (i % 2));
        const char *text = sketch_gcode(&sketch);
        double minutes = findings_for(*state, &sketch.settings, text).estimate.minutes;
        sketch.settings.z_jerk = 0;
        double smooth = findings_for(*state, &sketch.settings, text).estimate.minutes;
        assert_true(wave ? minutes > 1.02 * smooth : minutes < 1.005 * smooth);
    }
}

static void bead_and_layer_follow_the_nozzle(void **state) {
    const Task *task = *state;
    Settings prusa = opened_printer(task, "prusa-mk4");
    assert_ok(task, change_nozzle(task, &prusa, 0.8));
    assert_ok(task, settings_check(task, &prusa));
    Sketch sketch = square_frame(task, prusa, 30);
    assert_in_order(sketch_gcode(&sketch), "M862.1 P0.8", ";Z:0.400\n;HEIGHT:0.4\n", ";WIDTH:1.2\n");
    assert_near(prusa.nozzle_tip_radius, 1.2, 0);
    assert_int_equal(change_nozzle(task, &prusa, 0), OC_ERROR_USAGE);
    assert_int_equal(change_nozzle(task, &prusa, 100), OC_ERROR_USAGE); // its bead would be out of range
    assert_near(prusa.nozzle_diameter, 0.8, 0);

    Settings by_path = clay_rig();
    by_path.e_unit = E_UNIT_PATH, by_path.e_per_mm = 2;
    assert_ok(task, change_nozzle(task, &by_path, by_path.nozzle_diameter / 2));
    sketch = square_frame(task, by_path, 30);
    assert_near(number_after(sketch_gcode(&sketch), ";LAYER:0", " E"), 20 * 2 / 4.0, 1e-5);
    assert_near(by_path.nozzle_tip_radius, 2.6, 0);
}

// The first release saved the fixture, and wrote this start and end for it. Never change either.
static void released_profile_writes_the_same_start_and_end(void **state) {
    Settings saved = opened_printer(*state, "tests/printer/fixtures/released-prusa-mk4.ini");
    assert_true(saved.carriage_radius == 45 && saved.min_layer_time == 0 && !*saved.screen_thumbnails);
    Sketch sketch = square_frame(*state, saved, 8);
    assert_in_order(sketch_gcode(&sketch),
                    ";TYPE:Custom\nG21\nG90\nM140 S60\nM190 S60\nM107\nM109 R170\nG28\nG29\nM109 S210\nG21\nG90\nM83\n"
                    "G92 E0\nG1 Z5 F2400\nG1 X115 Y95 F7200\nG1 Z2.2 F2400\nM73 P0",
                    "G1 E-0.8 F2100\nG1 Z10 F2400\n",
                    ";TYPE:Custom\nG1 X5 Y5 F7200\nM104 S0\nM140 S0\nM107\nM84\nM73 P100 R0\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_printer_passes_its_own_check_with_a_pause),
        TEST(volumes_end_where_they_are_published_to),
        TEST(clay_printers_get_their_own_e_speed_mix_and_priming),
        TEST(z_moves_keep_each_printers_limit),
        TEST(heads_have_their_published_reach_and_beam),
        TEST(fdm_printers_start_retract_and_end_as_their_makers_do),
        TEST(voron_homes_cold_and_is_hot_again_after_its_probe),
        TEST(priming_line_takes_an_edge_that_the_print_leaves_free),
        TEST(each_pause_is_one_that_the_firmware_obeys),
        TEST(pause_that_would_be_skipped_is_refused_with_its_remedies),
        TEST(check_knows_which_pauses_a_printer_skips),
        TEST(g90_leaves_e_relative_on_the_older_marlins),
        TEST(delta_parks_under_its_dome),
        TEST(bambus_cutter_is_kept_clear),
        TEST(moves_too_short_for_marlin_and_beads_too_large_for_klipper_warn),
        TEST(eazaos_z_jerk_slows_a_wavy_bead_but_not_a_level_one),
        TEST(bead_and_layer_follow_the_nozzle),
        TEST(released_profile_writes_the_same_start_and_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
