// G-code as other slicers and people write it.
#include "check/findings.h"
#include "check/reader.h"
#include "printer/firmware.h"
#include "support/harness.h"

#include <stdio.h>
#include <string.h>

static ReadPrint read_on(const Task *task, int firmware, const char *text) {
    Settings rig = clay_rig();
    rig.firmware = firmware, rig.e_unit = E_UNIT_VOLUME;
    ReadPrint print;
    assert_ok(task, read_gcode(task, (Bytes){text, strlen(text)}, &rig, &print));
    return print;
}

static Estimate totals(const Task *task, const ReadPrint *print) {
    Settings rig = clay_rig();
    return estimate_toolpath(task, &print->toolpath, &rig, NULL);
}

static Findings check_bytes(const Task *task, const char *text, size_t size) {
    Settings rig = clay_rig();
    Findings findings;
    assert_ok(task, check_gcode(task, (Bytes){text, size}, &rig, &findings));
    return findings;
}

static Findings check(const Task *task, const char *text) { return check_bytes(task, text, strlen(text)); }

static void every_spelling_gives_the_same_bead(void **state) {
    static const char *const spellings[] = {
        "G1 X25.4 Y25.4 Z2.54\nG1 X50.8 E127\n",
        "g01x25.4y25.4z2.54\r\ng1x50.8e127",
        "\xef\xbb\xbfN1 G0 X25.4 Y25.4 Z2.54*71\rN2 G1 X+50.8 E127.*3\r",
        "%\nG20 G90 (inches; all of it)\nG1 X1 (here) Y1 Z.1\nX2 E5\n",
        "G91\nG1 X25.4 Y25.4 Z2.54\nG1 X25.4 E127 ; G1 X400\n",
        "G1 X25.4 Y25.4 Z2.54\nG92 X0 Y5 E100\nM117 G1 X300 next\nG1 X25.4 Y5 E227\n",
        "M83\nG1 X25.4 Y25.4 Z2.54\nG1 E50\nG1\tX 50.8 E100:27\n",
    };
    for (int i = 0; i < COUNT_OF(spellings); i++) {
        ReadPrint print = read_on(*state, FIRMWARE_MARLIN, spellings[i]);
        const Moves *moves = &print.toolpath.moves;
        assert_near(vec_distance(moves->at[moves->count - 1].tip, (Vec3){50.8, 25.4, 2.54}), 0, 1e-9);
        assert_near(totals(*state, &print).bead_mm, 25.4, 1e-9);
        assert_near(totals(*state, &print).volume_mm3, 127, 1e-4);
    }
}

static void utf16_reads_like_utf8(void **state) {
    const char *text = "G1 Z1\nG1 X30 E40\n";
    char wide[64] = "\xff\xfe";
    for (size_t i = 0; text[i]; i++) wide[2 + 2 * i] = text[i];
    assert_near(check_bytes(*state, wide, 2 + 2 * strlen(text)).estimate.bead_mm, 30, 1e-9);
}

static void g90_cancels_m83_in_marlin_only(void **state) {
    const char *text = "M83\nG90\nG1 X10 E10\nG1 X20 E15\n";
    static const double volumes[] = {[FIRMWARE_MARLIN] = 15, [FIRMWARE_KLIPPER] = 25, [FIRMWARE_REPRAP] = 25};
    for (int firmware = 0; firmware < COUNT_OF(volumes); firmware++) {
        ReadPrint print = read_on(*state, firmware, text);
        assert_near(totals(*state, &print).volume_mm3, volumes[firmware], 1e-4);
    }
}

static void arcs_go_the_way_and_the_length_they_say(void **state) {
    static const struct {
        const char *arc;
        double turns, lowest_y;
    } cases[] = {{"G3 X100 Y120 I-20 E9", 0.25, 100},
                 {"G2 X100 Y120 I-20 E9", 0.75, 80},
                 {"G3 X100 Y120 R20 E9", 0.25, 100},
                 {"G2 X100 Y120 R-20 E9", 0.75, 80},
                 {"G2 I-20 E9", 1, 80},
                 {"G3 X80 Y100 I-20 P2 E9", 2.5, 80}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char text[80];
        snprintf(text, sizeof text, "G1 X120 Y100 Z1\n%s\n", cases[i].arc);
        ReadPrint print = read_on(*state, FIRMWARE_MARLIN, text);
        double lowest = INFINITY;
        for (int k = 1; k < print.toolpath.moves.count; k++) lowest = min(lowest, print.toolpath.moves.at[k].tip.y);
        assert_near(lowest, cases[i].lowest_y, 0.011);
        assert_near(totals(*state, &print).bead_mm, cases[i].turns * 40 * PI, 0.1);
        assert_near(totals(*state, &print).volume_mm3, 9, 1e-4);
    }
}

static void travels_and_retractions_end_paths(void **state) {
    static const struct {
        const char *between;
        int paths;
    } cases[] = {{"G1 F600\nG92 E0", 1}, {"G1 X20.001", 1},    {"G10 P0 S200", 1},
                 {"G0 X21", 2},          {"G1 E-1\nG1 E1", 2}, {"G10\nG11", 2}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char text[120];
        snprintf(text, sizeof text, "M83\nG1 Z1\nG1 X20 E50\n%s\nG1 X40 E50\n", cases[i].between);
        assert_int_equal(check(*state, text).paths, cases[i].paths);
    }
}

static void purges_skirts_and_supports_are_not_paths(void **state) {
    Findings findings = check(*state, "M83\nG1 Z1\n;TYPE:Custom\nG1 X20 E50\n;TYPE:SKIRT\nG1 X40 E50\nG0 X50\n"
                                      "; FEATURE: Support\nG1 X70 E50\nG0 X80\n;TYPE:WALL-OUTER\nG1 X100 E50\n");
    assert_int_equal(findings.paths, 1);
    assert_int_equal(findings.support_paths, 1);
}

static void faults_are_given_by_line(void **state) {
    Findings findings = check(*state, "G1 X50 Y50 Z9\nG1 X90 E100\nG1 Y90\nG1 Z2\n\nG1 Y10\nG1 Z20\nG1 X480\n");
    assert_int_equal(findings.faults.count, 2);
    assert_string_equal(findings.faults.at[0].code, "nozzle");
    assert_int_equal(findings.faults.at[0].line, 6);
    assert_near(findings.faults.at[0].depth_mm, 7, 1e-4);
    assert_string_equal(findings.faults.at[1].code, "outside");
    assert_int_equal(findings.outside_line, 8);
    assert_near(findings.outside_mm, 10, 1e-9);
}

static void homing_sideways_through_the_print_is_a_fault(void **state) {
    const char *print = "G1 X50 Y40 Z9\nG1 Y60 E50\nG1 X90 Y50\nG1 Z2\n";
    char text[120];
    snprintf(text, sizeof text, "%sG28 X\n", print);
    assert_int_equal(check(*state, text).collision_line, 5);
    snprintf(text, sizeof text, "%sG28\n", print);
    assert_int_equal(check(*state, text).faults.count, 0);
}

static void firmware_limits_are_remarked_on(void **state) {
    char text[200];
    snprintf(text, sizeof text, "M83\nG1 X10 E1\nM302 P1\nG1 E60\nG1 X20 E500\nM117 %099d\nPRINT_END\n", 0);
    ReadPrint marlin = read_on(*state, FIRMWARE_MARLIN, text), klipper = read_on(*state, FIRMWARE_KLIPPER, text);
    static const int marlin_lines[REMARK_KINDS] = {
        [REMARK_COLD] = 2, [REMARK_LONG_E] = 5, [REMARK_LONG_LINE] = 6, [REMARK_MACRO] = 7};
    static const int klipper_lines[REMARK_KINDS] = {[REMARK_LONG_E] = 4, [REMARK_BEAD_AREA] = 5, [REMARK_MACRO] = 7};
    for (int kind = 0; kind < REMARK_KINDS; kind++) {
        assert_int_equal(marlin.remarks[kind].first_line, marlin_lines[kind]);
        assert_int_equal(klipper.remarks[kind].first_line, klipper_lines[kind]);
    }
}

static void what_cannot_be_followed_is_refused_with_its_cause(void **state) {
    const Task *task = *state;
    static const char *const cases[][2] = {{"G1 X1\nG1 X10,5\n", "line 2"},
                                           {"G1 Xnan\n", "line 1"},
                                           {"G1 X1 Y", "line 1"},
                                           {"G1 X99999999999999\n", "beyond any printer"},
                                           {"G18\nG2 X1 I1\n", "XY plane"},
                                           {"G2 I900000000 P900000\n", "over 10000000 moves"},
                                           {"GCDE\1", "binary"},
                                           {"solid cube\nendsolid\n", "no G0 to G3"},
                                           {"", "no G0 to G3"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Settings rig = clay_rig();
        ReadPrint print;
        assert_int_not_equal(read_gcode(task, (Bytes){cases[i][0], strlen(cases[i][0])}, &rig, &print), OC_OK);
        assert_non_null(strstr(task->journal->error, cases[i][1]));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_spelling_gives_the_same_bead), TEST(utf16_reads_like_utf8),
        TEST(g90_cancels_m83_in_marlin_only),     TEST(arcs_go_the_way_and_the_length_they_say),
        TEST(travels_and_retractions_end_paths),  TEST(purges_skirts_and_supports_are_not_paths),
        TEST(faults_are_given_by_line),           TEST(homing_sideways_through_the_print_is_a_fault),
        TEST(firmware_limits_are_remarked_on),    TEST(what_cannot_be_followed_is_refused_with_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
