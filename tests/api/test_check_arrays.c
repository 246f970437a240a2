// Any G-code's moves as arrays, through the public header.
#include "support/harness.h"

#include <string.h>

static void assert_array(const char *gcode, oc_array array, const float *expected, size_t count) {
    oc_context *context = oc_context_new();
    oc_settings *settings;
    oc_check *check;
    assert_int_equal(oc_settings_open(context, "reference-clay", &settings), OC_OK);
    assert_int_equal(oc_settings_set(context, settings, "e_unit", "volume"), OC_OK);
    assert_int_equal(oc_check_read(context, gcode, strlen(gcode), settings, &check), OC_OK);
    oc_settings_free(settings); // the check does not need them
    float values[16];
    assert_int_equal(oc_check_move_count(check), count);
    assert_int_equal(oc_check_array(context, check, array, values), OC_OK);
    for (size_t i = 0; i < count; i++) assert_near(values[i], expected[i], 1e-4);
    assert_int_equal(oc_check_array(context, check, (oc_array)(OC_ARRAY_OVERHANG + 1), values), OC_ERROR_USAGE);
    assert_int_equal(oc_check_array(context, NULL, array, values), OC_ERROR_USAGE);
    oc_check_free(check);
    oc_context_free(context);
}

static void arrays_give_each_moves_place_size_role_and_time(void **state) {
    (void)state;
    const char *gcode =
        "M83\nG1 Z1 F600\nG1 X20 E120\nG1 Z2\n; FEATURE: Sparse infill\n; LINE_WIDTH: 4\nG1 X0 E80 F1200\n";
    assert_array(gcode, OC_ARRAY_X, (const float[]){0, 0, 20, 20, 0}, 5);
    assert_array(gcode, OC_ARRAY_WIDTH, (const float[]){0, 0, 6, 0, 4}, 5);
    assert_array(gcode, OC_ARRAY_THICKNESS, (const float[]){0, 0, 1, 0, 1}, 5);
    assert_array(gcode, OC_ARRAY_ROLE, (const float[]){0, 0, OC_ROLE_WALL, 0, OC_ROLE_FILL}, 5);
    assert_array(gcode, OC_ARRAY_PATH, (const float[]){0, 0, 0, 1, 1}, 5);
    assert_array(gcode, OC_ARRAY_LAYER, (const float[]){0, 0, 0, 0, 1}, 5);
    assert_array(gcode, OC_ARRAY_SECONDS, (const float[]){0, 0.1F, 2.1F, 2.2F, 3.2F}, 5);
}

static void overhang_is_measured_within_the_printer_only(void **state) {
    (void)state;
    const char *gcode = "M83\nG1 Z1\nG1 X20 E120\nG1 Y50 Z9\nG1 X0 E120\nG1 X900000000 E100\n";
    assert_array(gcode, OC_ARRAY_OVERHANG, (const float[]){0, 0, 0, 0, 1, 0}, 6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(arrays_give_each_moves_place_size_role_and_time),
        TEST(overhang_is_measured_within_the_printer_only),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
