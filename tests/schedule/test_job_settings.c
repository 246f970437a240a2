// The settings of a job as people type and save them, and those that are refused.
#include "printer/by_height.h"
#include "printer/profile.h"
#include "printer/setting.h"
#include "support/printed.h"
#include "support/prints.h"

#include <string.h>

static Settings from_profile(const Task *task, const char *text) {
    Settings settings;
    assert_ok(task, profile_read(task, (Bytes){text, strlen(text)}, &settings));
    return settings;
}

static void range_reads_the_same_however_it_is_typed(void **state) {
    const char *const spellings[] = {"20-40.5 print_speed=15 flow=1.1",
                                     "  20 - 40.5 mm:  Print-Speed = 15 mm/s, flow=1,1 ",
                                     "20–40,5mm\u00a0print_speed=15;flow=1.10;",
                                     "20-40.5:print_speed=15,flow=1.1 # slower",
                                     "20-40.5 print_speed=15 ; 20-40.5 flow=1.1 ; for the belly",
                                     "20-40.5\tprint_speed=15\r\n20-40.5 flow=1.1 print_speed=15"};
    for (int i = 0; i < COUNT_OF(spellings); i++) {
        const char *value = "";
        assert_ok(*state, by_height_add(*state, spellings[i], &value));
        assert_string_equal(value, spellings[0]);
    }
}

static void profile_repeats_ranges_and_saves_them_but_not_one_prints_pauses(void **state) {
    const Task *task = *state;
    Settings settings =
        from_profile(task, "inherits = reference-clay\nby_height = 0-10 flow=1.2\npause_at = 5, 7.5 ; dry\n"
                           "by_height = 5- print_speed=12\nresume_at = 3\nshrinkage = 12 %\n");
    HeightBands bands = height_bands(task, &settings);
    assert_int_equal(bands.count, 3);
    assert_true(settings_at(&bands, 5)->flow == 1.2 && settings_at(&bands, 5)->print_speed == 25);
    assert_true(settings_at(&bands, 10)->flow == 1.2 && settings_at(&bands, 10)->print_speed == 12);
    assert_true(settings_at(&bands, 999)->flow == 1 && settings_at(&bands, 999)->print_speed == 12);
    Heights heights;
    assert_ok(task, read_pause_heights(task, &settings, &heights));
    assert_true(heights.count == 2 && heights.at[1] == 7.5);

    Gathered text = {.arena = task->arena};
    Writer writer = writer_new(task->arena, gather, &text);
    profile_write(task->arena, &settings, &writer);
    assert_ok(task, writer_finish(task, &writer));
    Settings saved = from_profile(task, text.bytes.at);
    assert_string_equal(saved.by_height, "0-10 flow=1.2; 5- print_speed=12");
    assert_true(saved.shrinkage == 12 && saved.resume_at == 0 && !*saved.pause_at);
    assert_ok(task, setting_parse(task, setting_named("by_height"), " ", &saved));
    assert_string_equal(saved.by_height, "");
}

static void settings_that_change_nothing_leave_the_moves_as_they_were(void **state) {
    Mesh mesh = wavy_rimmed_tube(*state);
    Printed plain = printed(*state, &mesh, "reference-clay", "base_layers=1");
    Printed print = printed(*state, &mesh, "reference-clay",
                            "base_layers=1|min_layer_time=1|max_flow=9999|first_layer_height=1|cartridge_ml=900|"
                            "by_height=5-20 print_speed=25 flow=1 bead_width=6");
    assert_string_equal(strstr(print.gcode, ";TYPE:"), strstr(plain.gcode, ";TYPE:"));
}

static void wrong_and_contradictory_values_are_refused_by_name(void **state) {
    static const char *const cases[][2] = {
        {"min_layer_time=-1", "min_layer_time must be from 0"},
        {"max_flow=0.1", "max_flow (0.1 mm³/s) is too little"},
        {"first_layer_height=3", "above max_layer_height"},
        {"first_layer_height=0.2", "below min_layer_height"},
        {"direction=left", "anticlockwise|clockwise|alternate"},
        {"seam_turn=20", "without seam"},
        {"shrinkage=100", "shrinkage must be from 0 to 50"},
        {"pause_at=ten", "pause_at takes heights"},
        {"pause_at=5,-3", "not \"-3\""},
        {"pause_at=5.5.5", "pause_at takes heights"},
        {"pause_at=5,50", "the print ends at 10 mm"},
        {"pause_at=0.5", "the first layer reaches 1 mm"},
        {"resume_at=10", "the print ends at 10 mm"},
        {"resume_at=0.5", "within the first layer"},
        {"resume_part=1", "without resume_at"},
        {"cartridge_left=5", "without cartridge_ml"},
        {"cartridge_ml=5|cartridge_left=6", "more than cartridge_ml"},
        {"cartridge_ml=0.005", "given in ml"},
        {"cartridge_ml=1|prime_amount=300", "priming takes 0.722 ml"},
        {"by_height=print_speed=5", "needs a range"},
        {"by_height=2-4", "needs name=value"},
        {"by_height=4-2 flow=2", "lower height first"},
        {"by_height=2-4 flo=2", "did you mean flow"},
        {"by_height=2-4 bed_x=20", "cannot change bed_x"},
        {"by_height=2-4 print_speed=0", "print_speed must be from"},
        {"by_height=2-4 flow=2|by_height=3-5 flow=3", "flow to both 2 and 3"},
        {"by_height=2-4 nozzle_temperature=200", "does not heat"},
        {"nozzle_temperature=200|by_height=2-4 nozzle_temperature=100", "stops extruding below 170"},
    };
    Mesh tube = plain_tube(*state, 30, 30, 10);
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_job_refused(*state, &tube, "reference-clay", cases[i][0], cases[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(range_reads_the_same_however_it_is_typed),
        TEST(profile_repeats_ranges_and_saves_them_but_not_one_prints_pauses),
        TEST(settings_that_change_nothing_leave_the_moves_as_they_were),
        TEST(wrong_and_contradictory_values_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
