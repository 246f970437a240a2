// Several models, pots, pictures and projects, through the program.
#include "support/shell.h"

#include <string.h>

#define SAMPLE "\"$CHECKOUT/tests/project/fixtures/format-1.onecoil\""

static double reported(Terminal *shell, const char *key, int index) {
    return number_in_json(shell_file(shell, "r.json"), key, index);
}

static void several_models_and_copies_are_printed_one_by_one(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "cp tube.obj tall.obj; onecoil slice tube.obj tall.obj -p reference-clay --copies 2 --set "
                       "2:height=30 --report r.json");
    assert_near(reported(shell, "paths", -1), 4, 0);
    assert_near(reported(shell, "volume_mm3", -1), 2 * 6 * (160 * 20 + 240 * 30), 5000);
    assert_mentions(shell->out, "tall.obj: 60 × 60 × 30 mm");
    assert_mentions(shell_file(shell, "r.json"), "\"name\":\t\"tall.obj\"");
    assert_exits(shell, 2, "onecoil slice tube.obj tall.obj -p reference-clay --set 3:height=30");
    assert_exits(shell, 2, "onecoil slice tube.obj towers.obj tall.obj -p reference-clay -o tall.obj");
}

static void a_drawing_becomes_a_pot_that_slices(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "echo '<svg><ellipse rx=\"20\" ry=\"10\"/></svg>' >oval.svg; onecoil pot oval.svg -o pot.txt\n"
                       "onecoil slice pot.txt -p reference-clay --height 60 --report r.json");
    assert_near(reported(shell, "size", 0), 52, 0.1);
    assert_near(reported(shell, "size", 1), 26, 0.1);
}

static void a_saved_project_gives_the_same_gcode_and_holds_no_key(void **state) {
    Terminal *shell = *state;
    assert_runs(
        shell,
        "onecoil slice tube.obj -p reference-clay --preview p.png --set preview_width=32 --set preview_height=32\n"
        "onecoil pot >pot.txt; set -- tube.obj pot.txt tube.obj -p eazao-zero --set 2:height=20 --set 3:rotate_z=30\n"
        "set -- \"$@\" --picture p.png --set 'by_height=5-9 flow=1.1' -o a.gcode\n"
        "onecoil slice \"$@\" --save-project a.onecoil\n"
        "ONECOIL_API_KEY=AB12 onecoil slice \"$@\" --save-project keyed.onecoil; cmp a.onecoil keyed.onecoil\n"
        "rm tube.obj pot.txt p.png; mv a.onecoil saved\n"
        "onecoil slice saved --save-project again.onecoil; cmp a.gcode saved.gcode; cmp saved again.onecoil");
}

// The sample holds a cylinder of radius 20 and height 10 at X 100, Y 100, a copy of twice its size, and a picture
// that is white all over, as relief 1.8 mm deep.
static void a_project_of_format_1_still_opens(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil slice " SAMPLE " --report r.json");
    assert_mentions(shell->out, "cup.txt: 40 × 40 × 10 mm, at X 100, Y 100");
    assert_mentions(shell->out, "cup.txt: 80 × 80 × 20 mm");
    assert_near(reported(shell, "volume_mm3", -1), 2 * 3.1416 * (21.8 * 10 + 41.8 * 20) * 6, 600);
}

static void options_outrank_a_project(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil slice " SAMPLE " --height 4 -p reference-fdm --report r.json");
    assert_near(reported(shell, "size", 2), 4, 1e-6);
    assert_near(reported(shell, "layers", -1), 4 / 0.2, 0);
    // The relief belongs to the piece, so it stays: 0.3 of the new bead's width.
    assert_near(reported(shell, "volume_mm3", -1), 2 * 2 * 3.1416 * 8.45 * 4 * 1.5, 12);
}

static void a_damaged_or_misplaced_project_is_explained(void **state) {
    static const char *const MISTAKES[][2] = {
        {"head -c 300 " SAMPLE " >a.onecoil; onecoil slice a.onecoil", "cut off"},
        {"cp tube.obj a.onecoil; onecoil slice a.onecoil", "not a onecoil project"},
        {"onecoil info " SAMPLE, "only slice"},
        {"onecoil slice tube.obj " SAMPLE " -p reference-clay", "first file"},
        {"onecoil slice tube.obj -p reference-clay --picture towers.obj", "towers.obj: this is not a PNG"},
    };
    Terminal *shell = *state;
    for (int i = 0; i < COUNT_OF(MISTAKES); i++) {
        assert_exits(shell, 2, MISTAKES[i][0]);
        assert_mentions(shell->err, MISTAKES[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(several_models_and_copies_are_printed_one_by_one),
        SHELL_TEST(a_drawing_becomes_a_pot_that_slices),
        SHELL_TEST(a_saved_project_gives_the_same_gcode_and_holds_no_key),
        SHELL_TEST(a_project_of_format_1_still_opens),
        SHELL_TEST(options_outrank_a_project),
        SHELL_TEST(a_damaged_or_misplaced_project_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
