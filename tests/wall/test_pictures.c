// Picture files, and the textures made from pictures, noise and a drawn wave, measured on a tube.
#include "beads/textures.h"
#include "printer/setting.h"
#include "shapes.h"
#include "support/harness.h"
#include "support/pictures.h"
#include "support/prints.h"

#include <png.h>
#include <string.h>

static const double RADIUS = 40, HEIGHT = 40, WIDTH = 6, DEPTH = 0.3 * 6;

// ---- Files

static Picture decoded(const Task *task, Bytes file) {
    Picture picture;
    assert_ok(task, picture_read(task, file, &picture));
    return picture;
}

static void a_photograph_taken_on_its_side_is_stood_upright(void **state) {
    const Task *task = *state;
    // For each orientation, whether the stored top left corner is shown at the right, and at the bottom.
    static const bool AT_RIGHT[] = {0, 1, 1, 0, 0, 1, 1, 0}, AT_BOTTOM[] = {0, 0, 1, 1, 0, 0, 1, 1};
    Picture stored = white_patch(task->arena, 32, 16, 0, 0, 8, 8);
    for (int i = 0; i < 8; i++) {
        Picture shown = decoded(task, jpeg_file(task->arena, &stored, i + 1, i % 2));
        assert_int_equal(shown.width, i < 4 ? 32 : 16);
        assert_near(shown.shades[AT_BOTTOM[i] * (shown.height - 1) * shown.width + AT_RIGHT[i] * (shown.width - 1)],
                    255, 2);
    }
}

static void a_drawing_on_a_clear_ground_stands_out_from_it(void **state) {
    for (int ink = 0; ink <= 255; ink += 255) {
        uint8_t pixels[] = {(uint8_t)ink, 255, (uint8_t)ink, 0}, file[200];
        png_image image = {.version = PNG_IMAGE_VERSION, .width = 2, .height = 1, .format = PNG_FORMAT_GA};
        size_t size = sizeof file;
        assert_true(png_image_write_to_memory(&image, file, &size, 0, pixels, 0, NULL));
        Picture picture = decoded(*state, (Bytes){(char *)file, size});
        assert_int_equal(picture.shades[0], ink);
        assert_int_equal(picture.shades[1], 255 - ink);
    }
}

static void a_large_picture_is_shrunk_by_its_mean(void **state) {
    const Task *task = *state;
    Picture wide = white_patch(task->arena, 2 * MAX_KEPT_SIDE, 2, 0, 0, 3, 2),
            kept = decoded(task, png_file(task, &wide));
    assert_int_equal(kept.width, MAX_KEPT_SIDE);
    assert_int_equal(kept.shades[0], 255);
    assert_int_equal(kept.shades[1], 128);
}

static void an_oversized_picture_is_refused_from_its_header(void **state) {
    const Task *task = *state;
    Picture small = white_patch(task->arena, 8, 8, 0, 0, 4, 4);
    Bytes file = jpeg_file(task->arena, &small, 1, false);
    char *frame = (char *)file.at;
    while (memcmp(frame, "\xff\xc0", 2) != 0) frame++;
    memset(frame + 5, 0xf0, 4); // its height and width
    assert_int_equal(picture_read(task, file, &small), OC_ERROR_LIMIT);
    assert_non_null(strstr(task->journal->error, "61680 × 61680"));
}

static void a_cut_off_picture_is_refused(void **state) {
    const Task *task = *state;
    Picture picture = white_patch(task->arena, 64, 64, 3, 3, 50, 61);
    const Bytes files[] = {png_file(task, &picture), jpeg_file(task->arena, &picture, 1, false)};
    for (int i = 0; i < COUNT_OF(files); i++)
        for (size_t size = 0; size < files[i].size - 20; size += 7)
            assert_int_equal(picture_read(task, (Bytes){files[i].at, size}, &picture), OC_ERROR_FORMAT);
}

// ---- On the wall

static Plan tube_with(const Task *task, const Settings *settings) {
    Mesh tube = plain_tube(task, RADIUS, RADIUS, HEIGHT);
    Plan plan = planned(task, &tube, settings);
    assert_int_equal(count_runs(&plan), 1);
    return plan;
}

// Returns the bead nearest to a place on the wall. The angle is in degrees from the front, toward the right.
static Bead bead_at(const Task *task, const Plan *plan, double angle, double z) {
    Beads beads = beads_between(task, plan, z - 0.5, z + 0.5);
    Vec3 centre = on_bed(plan, 0, 0), toward = {sin(radians(angle)), -cos(radians(angle)), 0};
    Bead best = {0};
    double nearest = -1;
    for (int i = 0; i < beads.count; i++) {
        double cosine = vec_dot(vec_sub(beads.at[i].to, centre), toward) / flat_distance(beads.at[i].to, centre);
        if (cosine > nearest) nearest = cosine, best = beads.at[i];
    }
    return best;
}

static double relief_at(const Task *task, const Plan *plan, double angle, double z) {
    return flat_distance(bead_at(task, plan, angle, z).to, on_bed(plan, 0, 0)) - RADIUS;
}

// White in its upper right quarter.
static Settings pictured(const Task *task, Texture texture) {
    Settings settings = clay_rig();
    Picture picture = white_patch(task->arena, 64, 64, 32, 0, 64, 32);
    settings.picture = COPY(task->arena, Picture, &picture, 1);
    settings.texture = (int)texture;
    settings.picture_repeats = 1;
    return settings;
}

static void a_relief_reads_the_right_way_from_outside(void **state) {
    Settings settings = pictured(*state, TEXTURE_PICTURE);
    Plan plan = tube_with(*state, &settings);
    assert_near(relief_at(*state, &plan, 90, 30), DEPTH, 0.06);
    assert_near(relief_at(*state, &plan, -90, 30), 0, 0.06);
    assert_near(relief_at(*state, &plan, 90, 10), 0, 0.06);
    settings.picture_turn = 180;
    settings.picture_invert = true;
    plan = tube_with(*state, &settings);
    assert_near(relief_at(*state, &plan, -90, 30), 0, 0.06);
    assert_near(relief_at(*state, &plan, 90, 30), DEPTH, 0.06);
}

static void a_picture_keeps_its_proportions_by_repeating_or_by_plain_wall(void **state) {
    Settings settings = pictured(*state, TEXTURE_PICTURE);
    settings.picture_repeats = 0; // 251 mm of girth hold six squares of 40 mm
    Plan plan = tube_with(*state, &settings);
    for (int copy = 0; copy < 6; copy++) {
        assert_near(relief_at(*state, &plan, 60 * copy + 15, 30), DEPTH, 0.06);
        assert_near(relief_at(*state, &plan, 60 * copy - 15, 30), 0, 0.06);
    }
    settings.picture_repeats = 1;
    assert_ok(*state, setting_parse(*state, setting_named("picture_fit"), "keep", &settings));
    plan = tube_with(*state, &settings);
    assert_near(relief_at(*state, &plan, degrees(16 / RADIUS), 30), DEPTH, 0.06);
    assert_near(relief_at(*state, &plan, degrees(24 / RADIUS), 30), 0, 0.06);
}

static void a_deep_relief_steps_out_within_the_overhang_limit(void **state) {
    Settings settings = pictured(*state, TEXTURE_PICTURE);
    settings.texture_depth = 1.5;
    Plan plan = tube_with(*state, &settings);
    assert_near(relief_at(*state, &plan, 90, 30), 1.5 * WIDTH, 0.06);
    for (int z = 14; z < 26; z++)
        assert_between(relief_at(*state, &plan, 90, z + 1) - relief_at(*state, &plan, 90, z), -0.06,
                       settings.overhang_limit * WIDTH);
}

static void a_lithophane_is_thick_where_dark_and_smooth_inside(void **state) {
    Settings settings = pictured(*state, TEXTURE_LITHOPHANE);
    Plan plan = tube_with(*state, &settings);
    for (int angle = -90; angle <= 90; angle += 180) {
        double width = bead_at(*state, &plan, angle, 30).width;
        assert_near(width, angle < 0 ? WIDTH + DEPTH : WIDTH, 0.01);
        assert_near(relief_at(*state, &plan, angle, 30) - width / 2, -WIDTH / 2, 0.06);
    }
}

static void an_open_sheet_shows_the_picture_to_the_front_whichever_way_it_is_drawn(void **state) {
    const Task *task = *state;
    Settings settings = pictured(task, TEXTURE_PICTURE);
    for (int way = -1; way <= 1; way += 2) {
        const double corners[] = {-30 * way, 0, 0, 30 * way, 0, 0, 30 * way, 0, HEIGHT, -30 * way, 0, HEIGHT};
        Model sheet;
        assert_ok(task, model_from_arrays(task, corners, 4, (uint32_t[]){0, 1, 2, 0, 2, 3}, 2, &sheet));
        Plan plan = planned(task, &sheet.mesh, &settings);
        Beads beads = beads_between(task, &plan, 29.5, 30.5);
        assert_near(distance_to_beads(&beads, on_bed(&plan, 15, -DEPTH)), 0, 0.02);
        assert_near(distance_to_beads(&beads, on_bed(&plan, -15, 0)), 0, 0.02);
    }
}

static void a_wall_drawn_two_beads_thick_swells_only_on_its_outside(void **state) {
    const Task *task = *state;
    const double section[][2] = {
        {RADIUS - 9, 0}, {RADIUS + 3, 0}, {RADIUS + 3, HEIGHT}, {RADIUS - 9, HEIGHT}, {RADIUS - 9, 0}};
    Mesh ring = shape_lathe(task, section, COUNT_OF(section), 96);
    Settings settings = pictured(task, TEXTURE_PICTURE);
    assert_ok(task, setting_parse(task, setting_named("read_solids"), "wall", &settings));
    Plan plan = planned(task, &ring, &settings);
    Beads beads = beads_between(task, &plan, 29.5, 30.5);
    assert_near(distance_to_beads(&beads, on_bed(&plan, RADIUS + DEPTH / 2, 0)), 0, 0.1);
    assert_near(distance_to_beads(&beads, on_bed(&plan, RADIUS - WIDTH, 0)), 0, 0.1);
    assert_near(distance_to_beads(&beads, on_bed(&plan, -RADIUS, 0)), 0, 0.1);
    assert_near(beads_volume(&beads), 2 * PI * (RADIUS - 3) * 12 + PI * RADIUS * DEPTH, 80);
}

static Span reliefs_between(const Task *task, const Plan *plan, double lo, double hi) {
    Beads beads = beads_between(task, plan, lo, hi);
    Span radii = radii_of(&beads, OC_ROLE_WALL, on_bed(plan, 0, 0));
    return (Span){radii.lo - RADIUS, radii.hi - RADIUS};
}

static void noise_follows_its_seed_and_keeps_to_its_band_and_depth(void **state) {
    Settings settings = clay_rig();
    settings.texture = TEXTURE_NOISE, settings.texture_from = 10, settings.texture_to = 30;
    Plan plan = tube_with(*state, &settings), again = tube_with(*state, &settings);
    assert_between(reliefs_between(*state, &plan, 10, 30).hi, DEPTH / 2, texture_reach(&settings));
    assert_between(reliefs_between(*state, &plan, 10, 30).lo, -texture_reach(&settings), -DEPTH / 2);
    assert_near(reliefs_between(*state, &plan, 0, 10).hi, 0, 0.06);
    assert_near(reliefs_between(*state, &plan, 30, 40).hi, 0, 0.06);
    settings.texture_seed++;
    Plan other = tube_with(*state, &settings);
    double difference = 0;
    for (int angle = 0; angle < 360; angle += 30) {
        assert_true(relief_at(*state, &plan, angle, 20) == relief_at(*state, &again, angle, 20));
        difference += fabs(relief_at(*state, &plan, angle, 20) - relief_at(*state, &other, angle, 20)) / 12;
    }
    assert_true(difference > DEPTH / 5);
}

static void a_drawn_wave_goes_between_its_heights(void **state) {
    Settings settings = clay_rig();
    settings.texture = TEXTURE_WAVE, settings.texture_wave = "1, 1, -0.5, -0.5";
    Plan plan = tube_with(*state, &settings);
    assert_near(reliefs_between(*state, &plan, 10, 30).hi, DEPTH, 0.06);
    assert_near(reliefs_between(*state, &plan, 10, 30).lo, -DEPTH / 2, 0.1);
}

static void by_height_changes_the_texture_and_its_reach(void **state) {
    Settings settings = clay_rig();
    assert_ok(*state,
              setting_parse(*state, setting_named("by_height"), "10-25 texture=ripple texture_depth=0.5", &settings));
    assert_near(texture_reach(&settings), 3, 1e-9);
    Plan plan = tube_with(*state, &settings);
    assert_near(reliefs_between(*state, &plan, 14, 21).hi, 3, 0.06);
    assert_near(reliefs_between(*state, &plan, 0, 10).hi, 0, 0.06);
    assert_near(reliefs_between(*state, &plan, 25, 40).hi, 0, 0.06);
}

static void a_texture_that_cannot_be_made_is_refused_by_name(void **state) {
    const Task *task = *state;
    static const char *const MISTAKES[][3] = {{"texture", "lithophane", "--picture"},
                                              {"patch_textures", "none,picture", "--picture"},
                                              {"texture_wave", "0,2", "-1 to 1"},
                                              {"texture_wave", "1", "2 to 64"},
                                              {"texture_to", "5", "texture_from"}};
    for (int i = 0; i < COUNT_OF(MISTAKES); i++) {
        Settings settings = clay_rig();
        settings.texture_from = 10;
        assert_ok(task, setting_parse(task, setting_named(MISTAKES[i][0]), MISTAKES[i][1], &settings));
        assert_int_equal(check_textures(task, &settings), OC_ERROR_USAGE);
        assert_non_null(strstr(task->journal->error, MISTAKES[i][2]));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_photograph_taken_on_its_side_is_stood_upright),
        TEST(a_drawing_on_a_clear_ground_stands_out_from_it),
        TEST(a_large_picture_is_shrunk_by_its_mean),
        TEST(an_oversized_picture_is_refused_from_its_header),
        TEST(a_cut_off_picture_is_refused),
        TEST(a_relief_reads_the_right_way_from_outside),
        TEST(a_picture_keeps_its_proportions_by_repeating_or_by_plain_wall),
        TEST(a_deep_relief_steps_out_within_the_overhang_limit),
        TEST(a_lithophane_is_thick_where_dark_and_smooth_inside),
        TEST(an_open_sheet_shows_the_picture_to_the_front_whichever_way_it_is_drawn),
        TEST(a_wall_drawn_two_beads_thick_swells_only_on_its_outside),
        TEST(noise_follows_its_seed_and_keeps_to_its_band_and_depth),
        TEST(a_drawn_wave_goes_between_its_heights),
        TEST(by_height_changes_the_texture_and_its_reach),
        TEST(a_texture_that_cannot_be_made_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
