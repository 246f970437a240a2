// Measures what pictures show. Pixels are told apart by hue, which light and shade leave alone.
#include "support/harness.h"
#include "support/solids.h"

#include "output/picture.h"
#include "output/runs.h"

#define STBI_ONLY_PNG
#define STBI_NO_LINEAR
#ifndef __clang_analyzer__ // stb's own code is not ours to lint
#define STB_IMAGE_IMPLEMENTATION
#endif
#include <stb/stb_image.h>

enum { WIDTH = 300, HEIGHT = 200 };

typedef enum { HUE_NONE, HUE_RED, HUE_TEAL, HUE_OCHRE, HUE_COUNT } Hue;

// Where each hue lies, in pixels from the top left.
typedef struct {
    Box box[HUE_COUNT];
    int pixels[HUE_COUNT];
} Seen;

static Hue hue_of(const uint8_t *pixel) {
    int red = pixel[0], green = pixel[1], blue = pixel[2];
    if (red > green + 90) return HUE_RED;
    if (green > red + 35 && green >= blue) return HUE_TEAL;
    return green > blue + 45 && red > green ? HUE_OCHRE : HUE_NONE;
}

static Seen look_at(Bytes png) {
    int width, height, channels;
    uint8_t *pixels = stbi_load_from_memory((const uint8_t *)png.at, (int)png.size, &width, &height, &channels, 3);
    assert_non_null(pixels);
    assert_int_equal(width, WIDTH);
    assert_int_equal(height, HEIGHT);
    Seen seen = {.box = {box_empty(), box_empty(), box_empty(), box_empty()}};
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            Hue hue = hue_of(&pixels[3 * (y * WIDTH + x)]);
            seen.box[hue] = box_join(seen.box[hue], (Box){{x, y, 0}, {x + 1, y + 1, 0}});
            seen.pixels[hue]++;
        }
    }
    stbi_image_free(pixels);
    return seen;
}

static void add_move(const Task *task, Toolpath *toolpath, Vec3 tip, oc_role role) {
    bool lays = role != OC_ROLE_TRAVEL;
    PUSH(task->arena, toolpath->moves,
         (Move){.tip = tip, .width = lays ? 10 : 0, .thickness = lays ? 4 : 0, .role = role});
}

// Two beads 50 mm long, 10 wide and 4 thick, along X. The second lies 30 mm further back, and 20 mm higher.
static Toolpath two_beads(const Task *task) {
    Toolpath toolpath = {0};
    add_move(task, &toolpath, (Vec3){0, 0, 50}, OC_ROLE_TRAVEL);
    add_move(task, &toolpath, (Vec3){100, 100, 4}, OC_ROLE_TRAVEL);
    add_move(task, &toolpath, (Vec3){150, 100, 4}, OC_ROLE_WALL);
    add_move(task, &toolpath, (Vec3){150, 130, 24}, OC_ROLE_TRAVEL);
    add_move(task, &toolpath, (Vec3){100, 130, 24}, OC_ROLE_WALL);
    add_move(task, &toolpath, (Vec3){0, 0, 50}, OC_ROLE_TRAVEL);
    return toolpath;
}

static Seen view_two_beads(const Task *task, double turn, double tilt, double cut) {
    Settings settings = clay_rig();
    settings.preview_turn = turn, settings.preview_tilt = tilt, settings.preview_cut = cut;
    Toolpath toolpath = two_beads(task);
    return look_at(draw_toolpath(task, &toolpath, NULL, &settings, WIDTH, HEIGHT));
}

static void from_above_a_bead_has_its_real_width_and_round_ends(void **state) {
    Seen seen = view_two_beads(*state, 0, 90, 0);
    Vec3 size = box_size(seen.box[HUE_TEAL]);
    double per_mm = size.x / 60;
    assert_near(size.y / per_mm, 10, 0.5);
    assert_near(seen.pixels[HUE_TEAL] / square(per_mm), 50 * 10 + PI * 25, 25);
    assert_near((seen.box[HUE_TEAL].lo.y - seen.box[HUE_OCHRE].lo.y) / per_mm, 30, 0.5);
}

static void from_the_front_a_bead_has_its_real_thickness(void **state) {
    Seen seen = view_two_beads(*state, 0, 0, 0);
    Vec3 size = box_size(seen.box[HUE_TEAL]);
    assert_near(size.y / (size.x / 60), 4, 0.5);
}

static void only_the_travel_between_the_paths_is_drawn(void **state) {
    Seen seen = view_two_beads(*state, 0, 90, 0);
    double per_mm = box_size(seen.box[HUE_TEAL]).x / 60;
    // It spans the 20 mm between the beads at least, and its last 5 mm lie under the second.
    assert_between(box_size(seen.box[HUE_RED]).y / per_mm, 20, 26);
    assert_near((seen.box[HUE_RED].lo.x - seen.box[HUE_TEAL].lo.x) / per_mm, 55, 1);
}

static void from_the_right_the_further_bead_lies_to_the_right(void **state) {
    Seen seen = view_two_beads(*state, 90, 30, 0);
    assert_true(seen.box[HUE_OCHRE].lo.x > seen.box[HUE_TEAL].hi.x);
}

static void a_cut_leaves_out_what_is_above_it(void **state) {
    Seen seen = view_two_beads(*state, 0, 90, 4);
    assert_true(seen.pixels[HUE_TEAL] > 0);
    assert_int_equal(seen.pixels[HUE_OCHRE] + seen.pixels[HUE_RED], 0);
    assert_int_equal(view_two_beads(*state, 0, 90, 1).pixels[HUE_NONE], WIDTH * HEIGHT);
}

static void each_mesh_has_its_colour_and_the_nearer_hides_the_further(void **state) {
    const Task *task = *state;
    Mesh tubes[] = {upright_tube(task, 100, 10, 10, 60), upright_tube(task, 100, 20, 20, 20)};
    Settings view = clay_rig();
    view.preview_tilt = 0;
    Seen seen = look_at(draw_meshes_from(task, tubes, 2, &view, WIDTH, HEIGHT));
    assert_near((double)seen.pixels[HUE_TEAL] / seen.pixels[HUE_OCHRE], 20.0 * 40 / (40 * 20), 0.05);
}

static void a_skirt_alone_is_no_path_and_takes_the_next_ones_number(void **state) {
    static const oc_role ROLES[] = {OC_ROLE_TRAVEL, OC_ROLE_SKIRT,  OC_ROLE_TRAVEL, OC_ROLE_SKIRT,
                                    OC_ROLE_WALL,   OC_ROLE_TRAVEL, OC_ROLE_FILL,   OC_ROLE_TRAVEL};
    static const int PATHS[] = {0, 0, 0, 0, 0, 1, 1, 1};
    const Task *task = *state;
    Toolpath toolpath = {0};
    for (int i = 0; i < COUNT_OF(ROLES); i++) add_move(task, &toolpath, (Vec3){i, 0, 1}, ROLES[i]);
    assert_memory_equal(number_paths(task->arena, &toolpath), PATHS, sizeof PATHS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(from_above_a_bead_has_its_real_width_and_round_ends),
        TEST(from_the_front_a_bead_has_its_real_thickness),
        TEST(only_the_travel_between_the_paths_is_drawn),
        TEST(from_the_right_the_further_bead_lies_to_the_right),
        TEST(a_cut_leaves_out_what_is_above_it),
        TEST(each_mesh_has_its_colour_and_the_nearer_hides_the_further),
        TEST(a_skirt_alone_is_no_path_and_takes_the_next_ones_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
