// Sizing and turning a model, and what is said when its size is wrong.
#include "shapes.h"
#include "support/prints.h"
#include "support/shell.h"

#include "printer/bed.h"

#include <stdlib.h>
#include <string.h>

static Placement placed(const Task *task, const Mesh *model, const Settings *settings) {
    Placement placement;
    assert_ok(task, place_model(task, model, settings, &placement));
    return placement;
}

static const char *refusal(const Task *task, const Mesh *model, const Settings *settings) {
    Placement placement;
    assert_int_equal(place_model(task, model, settings, &placement), OC_ERROR_UNPRINTABLE);
    return task->journal->error;
}

static void model_is_scaled_centred_and_dropped(void **state) {
    Mesh tube = plain_tube(*state, 10, 10, 30);
    tube = shape_moved(*state, &tube, (Vec3){-700, 40, 55});
    Settings settings = clay_rig();
    settings.scale = 2;
    Placement placement = placed(*state, &tube, &settings);
    Box box = mesh_box(&placement.mesh);
    assert_near(vec_distance(box.lo, (Vec3){235 - 20, 185 - 20, 0}), 0, 1e-6);
    assert_near(vec_distance(box.hi, (Vec3){235 + 20, 185 + 20, 60}), 0, 1e-6);
}

static void height_counts_after_the_turn(void **state) {
    Mesh tube = plain_tube(*state, 10, 10, 30);
    Settings settings = clay_rig();
    settings.up = UP_Y, settings.height = 50;
    assert_near(vec_distance(placed(*state, &tube, &settings).size, (Vec3){50, 75, 50}), 0, 1e-6);
}

static void rotation_follows_up_and_goes_about_x_first(void **state) {
    (void)state;
    Settings settings = clay_rig();
    settings.up = UP_MINUS_Z, settings.rotate_x = 90, settings.rotate_z = 90;
    Transform turn = asked_turn(&settings);
    // -Z goes up, then to -Y, then to X.
    assert_near(vec_distance(transform_point(&turn, (Vec3){0, 0, -1}), (Vec3){1, 0, 0}), 0, 0);
}

static void scale_that_is_offered_for_a_large_model_prints(void **state) {
    Mesh tube = plain_tube(*state, 400, 400, 20);
    Settings settings = clay_rig();
    const char *message = refusal(*state, &tube, &settings);
    assert_mentions(message, "onecoil split");
    settings.scale = strtod(strstr(message, "--scale ") + strlen("--scale "), NULL);
    assert_between(settings.scale, 0.95 * 370 / 800, 370.0 / 800);
    assert_int_equal(planned(*state, &tube, &settings).replay.paths, 1);
}

static void round_bed_takes_a_round_pot_but_not_a_square_one(void **state) {
    Settings settings = clay_rig();
    settings.bed_shape = BED_ROUND, settings.bed_x = 200, settings.rotate_z = 45;
    const double profile[][2] = {{95, 0}, {95, 20}}, wider[][2] = {{110, 0}, {110, 20}};
    Mesh round = shape_lathe(*state, profile, 2, 96), box = shape_lathe(*state, wider, 2, 4);
    assert_near(placed(*state, &round, &settings).size.x, 190, 1e-6);
    assert_mentions(refusal(*state, &box, &settings), "round bed"); // its sides are only 156 mm long
}

static void wrong_unit_is_named(void **state) {
    const Task *task = *state;
    Settings settings = clay_rig();
    Mesh metres = plain_tube(task, 0.05, 0.05, 0.2), inches = plain_tube(task, 2, 2, 8);
    assert_mentions(refusal(task, &metres, &settings), "metres, use --scale 1000");
    placed(task, &inches, &settings);
    assert_int_equal(task->journal->notices.count, 1);
    assert_mentions(task->journal->notices.at[0].message, "inches, use --scale 25.4");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(model_is_scaled_centred_and_dropped),
        TEST(height_counts_after_the_turn),
        TEST(rotation_follows_up_and_goes_about_x_first),
        TEST(scale_that_is_offered_for_a_large_model_prints),
        TEST(round_bed_takes_a_round_pot_but_not_a_square_one),
        TEST(wrong_unit_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
