// Settings by name, and the table that describes them.
#include "base/file.h"
#include "printer/describe.h"
#include "printer/firmware.h"
#include "printer/setting.h"
#include "support/harness.h"
#include "support/public.h"
#include "support/shell.h"

#include <cJSON.h>
#include <string.h>

static oc_status set(const Task *task, Settings *settings, const char *name, const char *value) {
    const Setting *setting;
    TRY(setting_find(task, name, &setting));
    return setting_parse(task, setting, value, settings);
}

static void values_are_read_as_people_type_them(void **state) {
    const Task *task = *state;
    static const char *const cases[][3] = {
        {"bead_width", "3,5", "3.5"},
        {"Bead-Width", " +3.50 mm ", "3.5"},
        {"layer_height", "0,125", "0.125"},
        {"bed_x", "2e2", "200"},
        {"flow", "0.30000000000000004", "0.30000000000000004"},
        {"rotate_x", "-0", "0"},
        {"fan_speed", "40%", "40"},
        {"relative_e", "OFF", "false"},
        {"bed_origin", "Center", "centre"},
        {"up", "-Y", "-y"},
        {"model_name", " a\nb ", "a b"},
        {"end_gcode", " M84 ; off\r\n\r\n# note\nM18\\nM300", "M84 ; off\nM18\nM300"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Settings settings = settings_default();
        assert_ok(task, set(task, &settings, cases[i][0], cases[i][1]));
        assert_string_equal(setting_print(task->arena, setting_named(cases[i][0]), &settings), cases[i][2]);
    }
}

static void bad_values_are_refused_by_name_and_change_nothing(void **state) {
    const Task *task = *state;
    static const char *const cases[][3] = {{"bed_x", "1,000", "fraction or thousands"},
                                           {"bed_x", "1.000,5", "must be a number in mm"},
                                           {"bed_x", "8 in", "must be a number in mm"},
                                           {"bed_x", "", "must be a number"},
                                           {"bed_x", "nan", "must be a number"},
                                           {"bed_x", "0x100", "must be a number"},
                                           {"bed_x", "1e999", "from 10 to 10000 mm"},
                                           {"fan_speed", "2.5", "whole number"},
                                           {"relative_e", "maybe", "true or false"},
                                           {"firmware", "grbl", "marlin|klipper|reprap"},
                                           {"end_gcode", "M84\nbed_x = 100", "holds the setting bed_x"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Settings settings = settings_default(), before = settings;
        assert_int_equal(set(task, &settings, cases[i][0], cases[i][1]), OC_ERROR_USAGE);
        assert_mentions(task->journal->error, cases[i][0]);
        assert_mentions(task->journal->error, cases[i][2]);
        const Setting *setting = setting_named(cases[i][0]);
        assert_string_equal(setting_print(task->arena, setting, &settings),
                            setting_print(task->arena, setting, &before));
    }
}

static void unknown_name_gets_the_nearest(void **state) {
    const Task *task = *state;
    static const char *const cases[][2] = {{"nozle_lenght", "did you mean nozzle_length?"},
                                           {"layerheight", "did you mean layer_height?"},
                                           {"gantry", "did you mean gantry_"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const Setting *setting;
        assert_int_equal(setting_find(task, cases[i][0], &setting), OC_ERROR_USAGE);
        assert_mentions(task->journal->error, cases[i][0]);
        assert_mentions(task->journal->error, cases[i][1]);
    }
}

static void contradictions_are_refused(void **state) {
    const Task *task = *state;
    char long_command[97] = {0};
    memset(long_command, 'M', sizeof long_command - 1);
    const char *const cases[][2] = {
        {"layer_height", "0.4"}, {"layer_height", "3"}, {"z_speed_limit", "0.01"}, {"start_gcode", long_command}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Settings settings = settings_default();
        assert_ok(task, set(task, &settings, cases[i][0], cases[i][1]));
        assert_int_equal(settings_check(task, &settings), OC_ERROR_USAGE);
        assert_mentions(task->journal->error, cases[i][0]);
    }
    Settings klipper = settings_default();
    klipper.firmware = FIRMWARE_KLIPPER, klipper.start_gcode = long_command;
    assert_ok(task, settings_check(task, &klipper));
    klipper.mix_ratio = 0.8;
    assert_int_equal(settings_check(task, &klipper), OC_ERROR_USAGE);
}

static void every_default_is_within_its_own_range(void **state) {
    const Task *task = *state;
    Settings defaults = settings_default();
    for (const Setting *row = setting_table; row < setting_table + setting_rows; row++)
        if (row->kind != SETTING_GROUP)
            assert_ok(task, setting_parse(task, row, setting_print(task->arena, row, &defaults), &defaults));
}

static const cJSON *row_named(const cJSON *table, const char *name) {
    const cJSON *row;
    cJSON_ArrayForEach(row, cJSON_GetObjectItem(table, "settings")) {
        if (strcmp(cJSON_GetStringValue(cJSON_GetObjectItem(row, "name")), name) == 0) return row;
    }
    return NULL;
}

static void public_calls_give_values_and_the_table_as_json(void **state) {
    const Task *task = *state;
    oc_context *context = oc_context_new();
    oc_settings *settings;
    const char *name = "\"Pot\" </script> \\ é", *value;
    assert_int_equal(oc_settings_open(context, "Reference_FDM", &settings), OC_OK);
    assert_int_equal(oc_settings_set(context, settings, "model_name", name), OC_OK);
    assert_int_equal(oc_settings_set(context, settings, "nozzle_length", "-1"), OC_ERROR_USAGE);
    assert_int_equal(oc_settings_get(context, settings, "nozzle_length", &value), OC_OK);
    assert_string_equal(value, "8");
    Gathered values_text = {.arena = task->arena}, table_text = values_text;
    assert_int_equal(oc_settings_write(context, settings, OC_SETTINGS_JSON, gather, &values_text), OC_OK);
    assert_int_equal(oc_settings_write(context, NULL, OC_SETTINGS_TABLE, gather, &table_text), OC_OK);
    assert_int_equal(oc_settings_write(context, NULL, OC_SETTINGS_INI, gather, &table_text), OC_ERROR_USAGE);
    oc_settings_free(settings);
    oc_context_free(context);

    cJSON *values = cJSON_Parse(values_text.bytes.at), *table = cJSON_Parse(table_text.bytes.at);
    assert_string_equal(cJSON_GetStringValue(cJSON_GetObjectItem(values, "model_name")), name);
    assert_near(cJSON_GetNumberValue(cJSON_GetObjectItem(values, "bead_width")), 1.5, 0);
    assert_int_equal(cJSON_GetArraySize(cJSON_GetObjectItem(row_named(table, "firmware"), "choices")), 3);
    assert_true(cJSON_IsTrue(cJSON_GetObjectItem(row_named(table, "scale"), "job")));
    assert_true(cJSON_IsFalse(cJSON_GetObjectItem(row_named(table, "bed_x"), "job")));
    cJSON_Delete(values);
    cJSON_Delete(table);
}

static void reference_page_matches_the_table(void **state) {
    const Task *task = *state;
    Gathered fresh = {.arena = task->arena};
    Writer writer = writer_new(task->arena, gather, &fresh);
    describe_as_markdown(task->arena, &writer);
    assert_ok(task, writer_finish(task, &writer));
    Bytes page;
    assert_ok(task, file_read(task, "docs/settings.md", 1 << 20, &page));
    if (strcmp(text_decode(task->arena, page).at, fresh.bytes.at) != 0)
        fail_msg("%s", "the page is stale; run: build/onecoil settings --markdown > docs/settings.md");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(values_are_read_as_people_type_them),   TEST(bad_values_are_refused_by_name_and_change_nothing),
        TEST(unknown_name_gets_the_nearest),         TEST(contradictions_are_refused),
        TEST(every_default_is_within_its_own_range), TEST(public_calls_give_values_and_the_table_as_json),
        TEST(reference_page_matches_the_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
