// Measuring a clay, and then predicting and curing with it, from end to end.
#include "support/shell.h"

#include <cJSON.h>

static double reported(Terminal *shell, const char *object, const char *key) {
    cJSON *report = cJSON_Parse(shell_file(shell, "r.json"));
    double value = cJSON_GetNumberValue(cJSON_GetObjectItem(cJSON_GetObjectItem(report, object), key));
    cJSON_Delete(report);
    return value;
}

// Greenhill's formula gives a wall 6 mm thick that falls at 55 mm a modulus of 120 kPa.
static void fit_changes_only_the_clays_lines_of_a_profile(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "printf '; mine\\r\\ninherits = reference-clay\\r\\nstiffness = 5\\r\\nbed_z = 90' >p.ini;"
                       "onecoil calibrate fit wall=55 -p p.ini");
    assert_mentions(shell_file(shell, "p.ini"), "; mine\r\ninherits = reference-clay\r\nbed_z = 90\r\nstiffness = 12");
    assert_exits(shell, 2, "cp p.ini before.ini; onecoil calibrate fit wall=5x -p p.ini");
    assert_string_equal(shell_file(shell, "p.ini"), shell_file(shell, "before.ini"));
    assert_exits(shell, 2, "onecoil calibrate fit wall=55 -p reference-clay");
    assert_mentions(shell->err, "-o mine.ini");
}

// 0.25 kPa carries 13.4 mm of this clay, and the tube is 20 mm high.
static void tube_that_yields_is_reported_and_then_cured_in_the_gcode(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil slice tube.obj -p reference-clay -o out.gcode --report r.json");
    assert_mentions(shell_file(shell, "r.json"), "\"collapse\":\tnull");
    assert_runs(shell,
                "onecoil printers reference-clay --set strength=0.25 --set strength_gain=0.002 -o p.ini;"
                "onecoil slice tube.obj -p p.ini -o out.gcode --report r.json --preview p.png --set preview_width=99");
    assert_mentions(shell->err, "expected to fall");
    assert_near(reported(shell, "collapse", "height_mm"), 13.4, 1.5);
    assert_mentions(shell_file(shell, "r.json"), "\"buckling_mm\":\tnull");
    assert_runs(shell,
                "onecoil slice tube.obj -p p.ini -o out.gcode --report r.json --set cure=wait --set strength_gain=0.01 "
                "--set strength=0.35 && grep -q '^G4' out.gcode && onecoil check out.gcode -p p.ini");
    assert_between(reported(shell, "collapse", "margin"), 1.5, 1.7);
    assert_between(reported(shell, "cure", "minutes"), 10, 35);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(fit_changes_only_the_clays_lines_of_a_profile),
        SHELL_TEST(tube_that_yields_is_reported_and_then_cured_in_the_gcode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
