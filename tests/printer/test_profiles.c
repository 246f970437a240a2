// Profiles: the built-in ones, inheritance, and files as people save them.
#include "printer/ini_entries.h"
#include "printer/profile.h"
#include "printer/setting.h"
#include "support/harness.h"
#include "support/public.h"
#include "support/shell.h"

#include <stdio.h>
#include <string.h>

#define FIXTURES "tests/printer/fixtures/"

static Settings opened(const Task *task, const char *printer) {
    Settings settings;
    assert_ok(task, profile_open(task, printer, &settings));
    return settings;
}

static Settings from_text(const Task *task, const char *text) {
    Settings settings;
    assert_ok(task, profile_read(task, (Bytes){text, strlen(text)}, &settings));
    return settings;
}

static const char *saved(const Task *task, const Settings *settings) {
    Gathered text = {.arena = task->arena};
    Writer writer = writer_new(task->arena, gather, &text);
    profile_write(task->arena, settings, &writer);
    assert_ok(task, writer_finish(task, &writer));
    return text.bytes.at;
}

static void assert_same(const Task *task, const Settings *a, const Settings *b) {
    for (const Setting *row = setting_table; row < setting_table + setting_rows; row++)
        if (row->kind != SETTING_GROUP)
            assert_string_equal(setting_print(task->arena, row, a), setting_print(task->arena, row, b));
}

static void built_in_printers_are_sound_and_survive_saving(void **state) {
    const Task *task = *state;
    assert_null(oc_printer_name(oc_printer_count()));
    for (int i = 0; i < oc_printer_count(); i++) {
        Settings printer = opened(task, oc_printer_name(i)), again = from_text(task, saved(task, &printer));
        assert_ok(task, settings_check(task, &printer));
        assert_mentions(printer.printer_notes, "Untried on a real printer");
        assert_same(task, &printer, &again);
        bool is_clay = printer.nozzle_temperature == 0;
        if (is_clay) assert_true(printer.retraction == 0 && printer.travel_speed == printer.print_speed);
        assert_int_equal(printer.base_layers == 0, strncmp(oc_printer_name(i), "reference", 9) == 0);
    }
}

static void awkward_texts_survive_saving(void **state) {
    const Task *task = *state;
    char gcode[700];
    snprintf(gcode, sizeof gcode,
             "; first a comment\nG28 ; home\n[not a section]\nSET_PIN PIN=a VALUE=%0500d\nM117 a:b", 1);
    Settings settings = settings_default();
    settings.start_gcode = gcode, settings.end_gcode = "M84 ; off", settings.pause_gcode = "\"M0\"";
    settings.printer_name = "\"Töpferei ; #2\"", settings.flow = 0.1 + 0.2;
    Settings again = from_text(task, saved(task, &settings));
    assert_same(task, &settings, &again);
}

static void settings_of_one_job_are_not_saved(void **state) {
    Settings settings = settings_default();
    settings.scale = 2, settings.supports = true, settings.model_name = "pot", settings.timestamp = 5;
    Settings again = from_text(*state, saved(*state, &settings)), defaults = settings_default();
    assert_same(*state, &again, &defaults);
}

static void untidy_files_read_like_the_clean_one(void **state) {
    const Task *task = *state;
    Settings clean =
        from_text(task, "inherits = lutum\nbead_width = 3.5\nprinter_name = Töpfer\nend_gcode =\n  M84\n  M18\n");
    static const char *const texts[] = {
        "\xef\xbb\xbf[Bead]\r\nBEAD_WIDTH=3,5 ; wide\r\nprinter_name: Töpfer\r\nend_gcode=M84\\nM18\r\ninherits=Lutum",
        "  inherits = \"lutum\"\r  end_gcode = M84\r\r\t\t\tM18\r  bead-width = '3.5'\r  printer_name = T\xf6pfer\r",
        "# mine\nformat = 1.0\ninherits = lutum # big\nbead_width = 9\nprinter_name = \"Töpfer\"\nend_gcode =\n M84\n "
        "M18\n"
        "bead_width\xc2\xa0=\xc2\xa0"
        "3.5 mm\n"};
    for (int i = 0; i < COUNT_OF(texts); i++) {
        Settings untidy = from_text(task, texts[i]);
        assert_same(task, &untidy, &clean);
    }
    const char wide[] = "\xfe\xff\0f\0l\0o\0w\0=\0002";
    assert_ok(task, profile_read(task, (Bytes){wide, sizeof wide - 1}, &clean));
    assert_near(clean.flow, 2, 0);
}

static void files_inherit_from_files_beside_them(void **state) {
    Settings settings = opened(*state, FIXTURES "family/wide.ini");
    assert_near(settings.bead_width, 4, 0);
    assert_near(settings.print_speed, 18, 0);
    assert_near(settings.bed_x, 150, 0);
}

static void cycles_and_unknown_printers_are_refused(void **state) {
    const Task *task = *state;
    Settings settings;
    assert_int_equal(profile_open(task, FIXTURES "hen.ini", &settings), OC_ERROR_USAGE);
    assert_mentions(task->journal->error, "inherits from itself");
    assert_int_equal(profile_open(task, "eazo-zero", &settings), OC_ERROR_USAGE);
    assert_mentions(task->journal->error, "did you mean eazao-zero?");
    assert_int_equal(profile_open(task, FIXTURES "absent.ini", &settings), OC_ERROR_FILE);
}

static void bad_profiles_are_refused_with_the_line(void **state) {
    const Task *task = *state;
    static const char *const cases[][2] = {
        {"new_thing = 1\n???\nformat = 2\n", "line 3: the profile has format 2"},
        {"start_gcode =\n  G28\n\n  G1 Z5\nbed_xx = 1\n", "line 5: unknown setting \"bed_xx\"; did you mean bed_x?"},
        {"start_gcode =\n  G28\nG1 Z5\n", "line 3: expected name = value"},
        {"flow = 1\nbed_x = 1,200\n", "line 2: bed_x = 1,200 could be"},
        {"inherits = lutum\ninherits = ender-3\n", "line 2: a profile inherits from one other"},
        {"inherits = " FIXTURES "studio.ini\n", "only those can be inherited here"},
        {"; nothing\n", "holds no settings"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Settings settings;
        assert_int_equal(profile_read(task, (Bytes){cases[i][0], strlen(cases[i][0])}, &settings), OC_ERROR_USAGE);
        assert_mentions(task->journal->error, cases[i][1]);
    }
}

// The fixture was saved by the first release. Never change it: a failure here means that users' profiles would break.
static void profile_of_format_1_keeps_every_value(void **state) {
    const Task *task = *state;
    Settings settings = opened(task, FIXTURES "format-1.ini");
    Bytes bytes;
    assert_ok(task, file_read(task, FIXTURES "format-1.ini", 1 << 20, &bytes));
    IniEntries entries;
    assert_int_equal(ini_entries(task, text_decode(task->arena, bytes), &entries), 0);
    assert_true(entries.count > 80);
    for (int i = 1; i < entries.count; i++) {
        const Setting *setting = setting_named(entries.at[i].key);
        if (!setting_is_gcode(setting))
            assert_string_equal(setting_print(task->arena, setting, &settings), entries.at[i].verbatim);
    }
    assert_string_equal(settings.start_gcode, "G28 ; home\nM117 Ready");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(built_in_printers_are_sound_and_survive_saving),
        TEST(awkward_texts_survive_saving),
        TEST(settings_of_one_job_are_not_saved),
        TEST(untidy_files_read_like_the_clean_one),
        TEST(files_inherit_from_files_beside_them),
        TEST(cycles_and_unknown_printers_are_refused),
        TEST(bad_profiles_are_refused_with_the_line),
        TEST(profile_of_format_1_keeps_every_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
