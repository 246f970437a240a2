// Each command of the program, from end to end.
#include "support/shell.h"

#include <cJSON.h>
#include <string.h>

// The square tube's wall on the clay rig: perimeter x height x bead width.
static const double TUBE_MM3 = 160 * 20 * 6;

static double reported(Terminal *shell, const char *key, int index) {
    return number_in_json(shell_file(shell, "r.json"), key, index);
}

static void a_tube_is_one_path_of_its_walls_volume(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil slice tube.obj -p reference-clay -o out.gcode --report r.json");
    assert_mentions(shell->out, "Paths     1");
    assert_mentions(shell->out, "out.gcode");
    assert_string_equal(shell->err, "");
    assert_near(reported(shell, "paths", -1), 1, 0);
    assert_near(reported(shell, "volume_mm3", -1), TUBE_MM3, 0.04 * TUBE_MM3);
    assert_near(reported(shell, "minutes", -1), 160 * 20 / 25.0 / 60, 0.4);
    assert_mentions(shell_file(shell, "r.json"), "\"optimal\":\ttrue");
}

static void check_counts_the_paths_that_slice_reported(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil slice towers.obj -p reference-clay -q -j4 --report r.json\n"
                       "onecoil check towers.gcode -p reference-clay --json");
    assert_near(reported(shell, "paths", -1), 2, 0);
    assert_near(reported(shell, "travels", -1), 1, 0);
    assert_near(reported(shell, "layer_by_layer_paths", -1), 21, 0);
    assert_near(number_in_json(shell->out, "paths", -1), 2, 0);
}

static void check_exits_with_1_when_a_shorter_nozzle_would_hit_the_first_tower(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil slice towers.obj -p reference-clay");
    assert_exits(shell, 1, "onecoil check towers.gcode -p reference-clay --set nozzle_length=5");
}

static void sizing_options_scale_and_turn_the_model(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil slice towers.obj -p reference-clay --height=30 --rotate 0,0,-90 --report r.json");
    assert_near(reported(shell, "size", 0), 60, 1e-3);
    assert_near(reported(shell, "size", 1), 210, 1e-3);
    assert_near(reported(shell, "size", 2), 30, 1e-3);
    assert_runs(shell, "onecoil slice tube.obj -p reference-clay --set height=99 --scale 2 --up -z --report r.json");
    assert_near(reported(shell, "size", 2), 40, 1e-3);
    assert_near(reported(shell, "placement", 10), -2, 1e-9);
}

static void flat_keeps_layers_from_following_a_wavy_rim(void **state) {
    Terminal *shell = *state;
    assert_runs(shell,
                "onecoil-example wavy-bowl bowl.stl 0.5; onecoil slice bowl.stl -p reference-clay -q --report r.json\n"
                "onecoil slice bowl.stl -p reference-clay --flat --report - -q");
    assert_mentions(shell_file(shell, "r.json"), "\"curved\":\ttrue");
    assert_mentions(shell->out, "\"curved\":\tfalse");
    assert_true(number_in_json(shell->out, "paths", -1) > reported(shell, "paths", -1));
}

static void a_model_that_cannot_be_printed_exits_with_1_and_a_remedy(void **state) {
    Terminal *shell = *state;
    assert_exits(shell, 1, "onecoil slice tube.obj -p reference-clay --scale 50");
    assert_mentions(shell->err, "--scale");
    assert_exits(shell, 1,
                 "awk '$1 == \"v\" { $2 /= 1000; $3 /= 1000; $4 /= 1000 } 1' tube.obj >small.obj\n"
                 "onecoil slice small.obj -p reference-clay");
    assert_mentions(shell->err, "metres");
    assert_runs(shell, "ls");
    assert_string_equal(shell->out, "small.obj\ntowers.obj\ntube.obj\n");
}

static void warnings_reach_standard_error_and_the_report_even_when_quiet(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil slice tube.obj -p reference-clay --scale 0.3 -q --report r.json");
    assert_string_equal(shell->out, "");
    cJSON *report = cJSON_Parse(shell_file(shell, "r.json"));
    assert_mentions(shell->err, cJSON_GetArrayItem(cJSON_GetObjectItem(report, "warnings"), 0)->valuestring);
    assert_string_equal(cJSON_GetArrayItem(cJSON_GetObjectItem(report, "warning_codes"), 0)->valuestring,
                        "small_model");
    cJSON_Delete(report);
}

static void the_manual_explains_every_key_of_the_report(void **state) {
    assert_runs(*state, "onecoil-example mask mask.stl 0.3\n"
                        "onecoil slice mask.stl -p reference-clay -q --supports s.gcode --report r.json\n"
                        "onecoil slice towers.obj -p reference-clay -q --up auto --report - >>r.json\n"
                        "grep -o '\"[a-z_0-9]*\":' r.json | tr -d '\":' | sort -u | while read -r key; do\n"
                        "  grep -qF \"\\`$key\\`\" \"$CHECKOUT\"/docs/*.md || { echo \"$key\"; exit 1; }\n"
                        "done");
}

static void the_manual_explains_every_warning_code(void **state) {
    assert_runs(
        *state,
        "cd \"$CHECKOUT\"; codes=$(grep -rhE -A1 'task_(warn|notice)\\(' src | grep -o '\"[a-z_]*\",' | tr -d '\",')\n"
        "test -n \"$codes\"; for code in $codes; do grep \"^| .*\\`$code\\`.* |\" docs/*.md; done");
}

static void the_summary_tells_where_the_printer_will_wait(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil slice tube.obj -p reference-clay --set pause_at=5");
    assert_mentions(shell->out, "Pauses    At Z 5.0");
}

static void the_date_comes_from_source_date_epoch_or_else_the_clock(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil slice tube.obj -p reference-clay -o -");
    assert_mentions(shell->out, "on 1970-01-02 at 00:00:00");
    assert_runs(shell, "env -u SOURCE_DATE_EPOCH onecoil slice tube.obj -p reference-clay -o - | grep ' on 2...-'");
    assert_exits(shell, 2, "SOURCE_DATE_EPOCH=soon onecoil slice tube.obj -p reference-clay");
    assert_mentions(shell->err, "SOURCE_DATE_EPOCH");
}

static void polylines_are_one_for_each_path_and_as_long_as_the_beads(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil slice towers.obj -p reference-clay -q --polylines p.obj --report r.json\n"
                       "awk '$1 == \"v\" { n++; x[n] = $2; y[n] = $3 } $1 == \"l\" { lines++\n"
                       "  for (i = 2; i < NF; i++) mm += sqrt((x[$i] - x[$(i + 1)])^2 + (y[$i] - y[$(i + 1)])^2) }\n"
                       "  END { printf \"{\\\"lines\\\": %d, \\\"mm\\\": %f}\", lines, mm }' p.obj");
    assert_near(number_in_json(shell->out, "lines", -1), 2, 0);
    assert_near(number_in_json(shell->out, "mm", -1), reported(shell, "bead_mm", -1), 5);
}

static void a_thumbnail_is_a_png_of_the_stated_length(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil slice tube.obj -p reference-fdm -q --set thumbnail=true\n"
                       "sed -n '/thumbnail begin/,/thumbnail end/p' tube.gcode | sed '1d; $d' | tr -d '; \\n' >t\n"
                       "grep -x \"; thumbnail begin 300x300 $(wc -c <t)\" tube.gcode; base64 -d t >t.png");
    assert_memory_equal(shell_file(shell, "t.png"), "\x89PNG", 4);
}

static void supports_come_as_gcode_and_as_stl(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil-example mask mask.stl 0.3\n"
                       "onecoil slice mask.stl -p reference-clay -q --supports s.gcode --supports-stl s.stl "
                       "--report r.json; onecoil info s.stl --json");
    assert_mentions(shell_file(shell, "s.gcode"), ";TYPE:Support material");
    assert_between(number_in_json(shell->out, "size", 2), 1, reported(shell, "size", 2));
}

static void supports_that_a_setting_asks_for_are_written_beside_the_gcode(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "mkdir out; onecoil slice tube.obj -p reference-clay --set supports=true -o out/a.gcode");
    assert_mentions(shell->out, "Supports  none");
    assert_null(strstr(shell_file(shell, "out/a-supports.gcode"), "G1"));
}

static void info_gives_triangles_and_size_from_a_file_or_a_pipe(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "cat towers.obj | onecoil info - --json");
    assert_near(number_in_json(shell->out, "triangles", -1), 16, 0);
    assert_near(number_in_json(shell->out, "size", 0), 140, 0);
    assert_runs(shell, "onecoil info towers.obj");
    assert_mentions(shell->out, "140");
}

static void printers_lists_each_built_in_profile_as_text_and_json(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil printers | grep 'reference-clay  *470 x 370 x 390  *6 x 1 '");
    assert_runs(shell, "onecoil printers --json");
    cJSON *list = cJSON_Parse(shell->out);
    assert_int_equal(cJSON_GetArraySize(list), oc_printer_count());
    assert_string_equal(cJSON_GetObjectItem(list->child, "name")->valuestring, oc_printer_name(0));
    cJSON_Delete(list);
}

static void a_saved_profile_slices_as_the_settings_that_made_it(void **state) {
    assert_runs(*state, "onecoil printers reference-fdm --set layer_height=0.5 -o mine.ini\n"
                        "onecoil slice tube.obj -p mine.ini -o a.gcode\n"
                        "onecoil slice tube.obj -p reference-fdm --set layer_height=0.5 -o b.gcode\n"
                        "cmp a.gcode b.gcode; grep -x '; layer_height = 0.5' a.gcode");
}

static void settings_lists_all_or_those_that_mention_a_word(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil settings | grep -c '^  \\(bed_x\\|nozzle_length\\) = '");
    assert_string_equal(shell->out, "2\n");
    assert_runs(shell, "onecoil settings NOZZLE_LENGTH");
    assert_mentions(shell->out, "  nozzle_length = 90");
    assert_null(strstr(shell->out, "bed_x"));
    assert_exits(shell, 2, "onecoil settings zebra");
}

static void split_writes_parts_that_slice_and_leaves_none_stale(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "mkdir parts; touch parts/part-{1,2,4,2-mine}.stl\n"
                       "onecoil split tube.obj -p reference-clay --height 30 -o parts -q; ls -A parts");
    assert_string_equal(shell->out, "part-1.stl\npart-2-mine.stl\nparts.json\nparts.png\n");
    assert_runs(shell, "onecoil slice parts/part-1.stl -p reference-clay --report r.json");
    assert_near(reported(shell, "size", 2), 30, 1e-3);
}

static void parts_json_puts_each_part_back_in_its_place(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil split tube.obj -p reference-clay --height 100 -s bed_z=70 -s bed_x=220 -s bed_y=220 "
                       "-o parts -j 1; onecoil split tube.obj -p reference-clay --height 100 -s bed_z=70 "
                       "-s bed_x=220 -s bed_y=220 -o again -j 3 -q; diff -r parts again");
    cJSON *root = cJSON_Parse(shell_file(shell, "parts/parts.json")), *part;
    double area = 0, heights = 0, tops[2] = {0};
    assert_int_equal(cJSON_GetArraySize(cJSON_GetObjectItem(root, "parts")), 2);
    cJSON_ArrayForEach(part, cJSON_GetObjectItem(root, "parts")) {
        const cJSON *back = cJSON_GetObjectItem(part, "to_assembly");
        double height = cJSON_GetArrayItem(cJSON_GetObjectItem(part, "size"), 2)->valuedouble;
        double foot = cJSON_GetArrayItem(back, 11)->valuedouble, rise = cJSON_GetArrayItem(back, 10)->valuedouble;
        tops[cJSON_GetObjectItem(part, "number")->valueint - 1] = foot + (rise > 0 ? height : 0);
        area += cJSON_GetObjectItem(part, "area_mm2")->valuedouble, heights += height;
    }
    cJSON_Delete(root);
    assert_near(area, 4 * 200 * 100, 0.01);
    assert_near(heights, 100, 1e-3);
    assert_between(tops[0], 30, 70);
    assert_near(tops[1], 100, 1e-3);
}

static void pause_for_a_support_is_in_the_printers_dialect(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil-example dome dome.stl\n"
                       "onecoil slice dome.stl -p reference-fdm -s firmware=klipper --supports s.gcode -o a.gcode\n"
                       "onecoil check s.gcode -p reference-fdm; onecoil check a.gcode -p reference-fdm");
    assert_mentions(shell_file(shell, "a.gcode"), "M117 Set in support 1 at X 180 Y 175\nPAUSE\n");
}

static void calibrate_writes_three_tests_that_pass_check(void **state) {
    Terminal *shell = *state;
    assert_runs(shell, "onecoil calibrate -p reference-clay -o new/tests -s preview_width=64 -s preview_height=64\n"
                       "for test in flow slope overhang; do\n"
                       "  onecoil check new/tests/$test.gcode -p reference-clay; test -s new/tests/$test.png\n"
                       "done\n"
                       "onecoil calibrate flow -p reference-clay -o f.gcode; cmp f.gcode new/tests/flow.gcode");
    assert_exits(shell, 2, "onecoil calibrate speed -p reference-clay");
    assert_mentions(shell->err, "flow");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SHELL_TEST(a_tube_is_one_path_of_its_walls_volume),
        SHELL_TEST(check_counts_the_paths_that_slice_reported),
        SHELL_TEST(check_exits_with_1_when_a_shorter_nozzle_would_hit_the_first_tower),
        SHELL_TEST(sizing_options_scale_and_turn_the_model),
        SHELL_TEST(flat_keeps_layers_from_following_a_wavy_rim),
        SHELL_TEST(a_model_that_cannot_be_printed_exits_with_1_and_a_remedy),
        SHELL_TEST(warnings_reach_standard_error_and_the_report_even_when_quiet),
        SHELL_TEST(the_manual_explains_every_key_of_the_report),
        SHELL_TEST(the_manual_explains_every_warning_code),
        SHELL_TEST(the_summary_tells_where_the_printer_will_wait),
        SHELL_TEST(the_date_comes_from_source_date_epoch_or_else_the_clock),
        SHELL_TEST(polylines_are_one_for_each_path_and_as_long_as_the_beads),
        SHELL_TEST(a_thumbnail_is_a_png_of_the_stated_length),
        SHELL_TEST(supports_come_as_gcode_and_as_stl),
        SHELL_TEST(supports_that_a_setting_asks_for_are_written_beside_the_gcode),
        SHELL_TEST(info_gives_triangles_and_size_from_a_file_or_a_pipe),
        SHELL_TEST(printers_lists_each_built_in_profile_as_text_and_json),
        SHELL_TEST(a_saved_profile_slices_as_the_settings_that_made_it),
        SHELL_TEST(settings_lists_all_or_those_that_mention_a_word),
        SHELL_TEST(split_writes_parts_that_slice_and_leaves_none_stale),
        SHELL_TEST(parts_json_puts_each_part_back_in_its_place),
        SHELL_TEST(pause_for_a_support_is_in_the_printers_dialect),
        SHELL_TEST(calibrate_writes_three_tests_that_pass_check),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
