// What hosts, screens and viewers find in a file: figures, labels, pictures and the packed form.
#include "gcode/md5.h"
#include "mesh/formats/package.h"
#include "output/print_file.h"
#include "output/qoi.h"
#include "output/thumbnail.h"
#include "support/harness.h"
#include "support/printers.h"
#include "support/public.h"
#include "support/shell.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Bytes file_of(const Sketch *sketch, bool is_packed) {
    const Task *task = sketch->task;
    Gathered file = {.arena = task->arena};
    Writer writer = writer_new(task->arena, gather, &file);
    Estimate estimate = estimate_toolpath(task, &sketch->toolpath, &sketch->settings, NULL);
    Print print = {.toolpath = &sketch->toolpath, .estimate = &estimate};
    assert_ok(task, write_print_file(task, print, &sketch->settings, is_packed, &writer));
    assert_ok(task, writer_finish(task, &writer));
    return (Bytes){file.bytes.at, (size_t)file.bytes.count};
}

static void moonraker_finds_the_figures_after_the_last_move(void **state) {
    Sketch sketch = square_frame(*state, opened_printer(*state, "voron-2"), 30);
    const char *text = sketch_gcode(&sketch);
    // 160 mm of a bead 0.6 by 0.2 is 7.98 mm of filament.
    assert_in_order(text, "M104 S0\n", "; estimated printing time (normal mode) = ", "; total layers count = 2\n",
                    "; filament_type = PLA\n", "; filament used [mm] = 7.98\n", "; layer_height = 0.2\n",
                    "; nozzle_diameter = 0.4\n");
    assert_null(strstr(text, "PrusaSlicer"));
}

static void labels_give_each_width_and_the_top_of_each_layer(void **state) {
    Sketch sketch = sketch_new(*state, clay_rig(), 100, 100, 1);
    static const float widths[] = {6, 6, 4.25F, 4.2502F, 6};
    for (int i = 0; i < COUNT_OF(widths); i++) {
        sketch.layer = i / 3;
        sketch_bead(&sketch, 110 + 10 * i, 100, 1.25 + 0.25 * i);
        sketch.toolpath.moves.at[i + 1].width = widths[i];
    }
    const char *text = sketch_gcode(&sketch);
    assert_in_order(text, ";Z:1.750\n", ";WIDTH:6\nG1 X110", "\nG1 X120", ";WIDTH:4.25\nG1 X130", ";Z:2.250\n",
                    ";LAYER:1\nG1 X140", ";WIDTH:6\nG1 X150");
    Findings findings = findings_for(*state, &sketch.settings, text);
    for (const Move *move = findings.toolpath.moves.at;
         move < findings.toolpath.moves.at + findings.toolpath.moves.count; move++)
        if (move->role != OC_ROLE_TRAVEL)
            assert_true(fabs(move->thickness - 1.0) < 1e-3 && move->layer == (move->tip.x > 135));
}

static void qoi_packs_runs_differences_and_colours(void **state) {
    const Task *task = *state;
    const uint8_t pixels[] = {0, 0, 0, 0, 0, 0, 1, 0, 1, 21, 20, 19, 200, 10, 90, 200, 10, 90};
    const uint8_t expected[] = {'q',  'o',  'i',  'f', 0,  0,  0,    3, 0, 0, 0, 2, 4, 0, 0xc1, 0x7b,
                                0xb4, 0x86, 0xfe, 200, 10, 90, 0xc0, 0, 0, 0, 0, 0, 0, 0, 1};
    Bytes file = qoi_encode(task->arena, pixels, 3, 2);
    assert_int_equal(file.size, sizeof expected);
    assert_memory_equal(file.at, expected, sizeof expected);
    file = qoi_encode(task->arena, NEW(task->arena, uint8_t, 3 * 63), 63, 1);
    assert_memory_equal(file.at + 14, "\xfd\xc0", 2); // a longer run would be taken for a colour's tag
}

static void mk4_gets_its_screens_pictures_with_exact_lengths(void **state) {
    Sketch sketch = square_frame(*state, opened_printer(*state, "prusa-mk4"), 30);
    const char *text = file_of(&sketch, false).at;
    assert_in_order(text, "; thumbnail begin 300x300 ", "; thumbnail_QOI begin 16x16 ", "; cW9pZgAAABAAAAAQ",
                    "; thumbnail_QOI begin 313x173 ", "440x240", "480x240", "; thumbnail_QOI end\n");
    for (const char *at = text; (at = strstr(at + 1, " begin "));) {
        long left = strtol(strchr(at + strlen(" begin "), ' '), NULL, 10);
        for (at = strchr(at, '\n') + 1; strncmp(at, "; thumbnail", 11) != 0; at = strchr(at, '\n') + 1)
            left -= (long)strcspn(at, "\n") - 2;
        assert_int_equal(left, 0);
    }
}

static void thumbnail_shows_the_print_on_a_bare_edge(void **state) {
    const Task *task = *state;
    Sketch wall = sketch_new(task, clay_rig(), 100, 100, 1);
    for (int layer = 1; layer <= 50; layer++) sketch_bead(&wall, layer % 2 ? 150 : 100, 100, layer);
    const uint8_t *pixels = draw_thumbnail(task, &wall.toolpath, &wall.settings);
    size_t side = THUMBNAIL_SIZE;
    assert_true(pixels[3 * (side / 2 * side + side / 2)] < pixels[0] / 2);
    for (size_t i = 0; i < side; i++) assert_true(pixels[3 * i] == pixels[0] && pixels[3 * i * side] == pixels[0]);
}

static void md5_gives_the_rfcs_sums(void **state) {
    (void)state;
    static const char *const sums[][2] = {
        {"", "D41D8CD98F00B204E9800998ECF8427E"},
        {"abc", "900150983CD24FB0D6963F7D28E17F72"},
        {"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789", "D174AB98D277D9F5A5611C2C9F419D9F"},
        {"12345678901234567890123456789012345678901234567890123456789012345678901234567890",
         "57EDF4A22BE3C955AC49DA2E2107B67A"}};
    for (int i = 0; i < COUNT_OF(sums); i++) {
        Md5 sum = md5_of((Bytes){sums[i][0], strlen(sums[i][0])});
        assert_string_equal(sum.hex, sums[i][1]);
    }
}

static const char *part_text(const Task *task, Package *package, const char *name) {
    Bytes bytes = {0};
    assert_true(package_find(package, name) >= 0);
    assert_ok(task, package_read_start(task, package, package_find(package, name), 1 << 20, &bytes));
    return text_decode(task->arena, bytes).at;
}

static oc_status pass_tag(const Task *task, const XmlTag *tag, void *data) {
    (void)task, (void)tag, (void)data;
    return OC_OK;
}

static oc_status inspect_package(const Task *task, Package *package, void *plain) {
    const Bytes *gcode = plain;
    Md5 sum = md5_of(*gcode);
    assert_string_equal(part_text(task, package, "Metadata/plate_1.gcode"), gcode->at);
    assert_string_equal(part_text(task, package, "Metadata/plate_1.gcode.md5"), sum.hex);
    assert_mentions(part_text(task, package, "Metadata/model_settings.config"), "Metadata/plate_1.gcode");
    assert_true(package_find(package, "3D/3dmodel.model") >= 0 && package_find(package, "Metadata/plate_1.png") >= 0);
    return package_parse(task, package, package_find(package, "Metadata/slice_info.config"), pass_tag, NULL);
}

static void packed_file_holds_the_same_gcode_and_is_checked_like_it(void **state) {
    const Task *task = *state;
    Sketch sketch = square_frame(task, opened_printer(task, "bambu-x1"), 30);
    sketch.settings.filament_type = "PLA \"<&>";
    Bytes plain = file_of(&sketch, false), packed = file_of(&sketch, true);
    plain.size = strlen(plain.at);
    assert_in_order(plain.at, "; HEADER_BLOCK_START\n", "; total layer number: 2\n", "; HEADER_BLOCK_END\n");
    assert_ok(task, package_use(task, packed, inspect_package, &plain));
    Findings findings;
    assert_ok(task, check_gcode(task, packed, &sketch.settings, &findings));
    assert_near(findings.estimate.bead_mm, 160, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(moonraker_finds_the_figures_after_the_last_move),
        TEST(labels_give_each_width_and_the_top_of_each_layer),
        TEST(qoi_packs_runs_differences_and_colours),
        TEST(mk4_gets_its_screens_pictures_with_exact_lengths),
        TEST(thumbnail_shows_the_print_on_a_bare_edge),
        TEST(md5_gives_the_rfcs_sums),
        TEST(packed_file_holds_the_same_gcode_and_is_checked_like_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
