// The first layer, the direction, the seam and shrinkage, as the G-code has them.
#include "shapes.h"
#include "support/printed.h"
#include "support/prints.h"

static const Vec3 AXIS = {235, 185, 0}; // of the clay rig's bed

// Returns how many times the beads between two heights go round the axis; negative for clockwise.
static double turns_between(const Printed *print, double lo, double hi) {
    double angle = 0;
    EACH_STEP(bead, print->beads) {
        Vec3 a = vec_sub(bead->from, AXIS), b = vec_sub(bead->to, AXIS);
        if (bead->to.z > lo && bead->to.z <= hi) angle += atan2(vec_cross(a, b).z, a.x * b.x + a.y * b.y);
    }
    return angle / (2 * PI);
}

static double bearing_off(Vec3 p, double bearing) {
    return remainder(degrees(atan2(p.y - AXIS.y, p.x - AXIS.x)) - bearing, 360);
}

static Box box_of(const Printed *print) {
    Box box = box_empty();
    EACH_STEP(bead, print->beads) box = box_add(box, bead->to);
    return box;
}

static void first_layer_has_its_own_height_and_the_rest_follow_it(void **state) {
    Mesh tube = plain_tube(*state, 30, 30, 10);
    Printed print = printed(*state, &tube, "reference-clay", "first_layer_height=2|spiral=false");
    double area = 2 * PI * 30 * 6;
    assert_near(box_of(&print).lo.z, 2, 0);
    assert_near(box_of(&print).hi.z, 10, 0);
    assert_near(volume_between(&print, 0, 2), 2 * area, 0.02 * area);
    assert_near(volume_between(&print, 2, 3), area, 0.02 * area);

    print = printed(*state, &tube, "reference-clay", "first_layer_height=0.5|spiral=false");
    assert_near(box_of(&print).lo.z, 0.5, 0);
    assert_near(volume_between(&print, 0, 0.5), area / 2, 0.02 * area);
    assert_near(volume_between(&print, 0.5, 1.5), area, 0.02 * area);
}

static void base_brim_and_priming_lie_in_that_first_layer_under_curved_ones(void **state) {
    Mesh mesh = wavy_rimmed_tube(*state);
    const char *const changes[] = {"first_layer_height=1.6|base_layers=2|brim_loops=2|prime_loops=1",
                                   "first_layer_height=0.6|base_layers=2|brim_loops=2|prime_loops=1"};
    for (int i = 0; i < 2; i++) {
        Printed print = printed(*state, &mesh, "reference-clay", changes[i]);
        double first = i ? 0.6 : 1.6, floor_area = PI * square(43), skirt = 0;
        EACH_STEP(bead, print.beads) {
            if (!bead->is_skirt) continue;
            assert_near(bead->to.z, first, 0);
            assert_near(bead->volume / step_length(bead), 6 * first, 0.02);
            skirt += bead->volume;
        }
        assert_true(skirt > 3 * 2 * PI * 43 * 6 * first);
        assert_near(box_of(&print).lo.z, first, 0);
        assert_near(volume_between(&print, 0, first) - skirt, floor_area * first, 0.05 * floor_area * first);
        assert_near(volume_between(&print, first, first + 1), floor_area, 0.05 * floor_area);
        assert_near(box_of(&print).hi.z, 35, 0.75);
        assert_int_equal(print.paths, 1);
    }
}

static void spiral_runs_either_way_with_the_same_clay(void **state) {
    const Mesh meshes[] = {plain_tube(*state, 30, 40, 20), wavy_rimmed_tube(*state)};
    for (int i = 0; i < COUNT_OF(meshes); i++) {
        Printed usual = printed(*state, &meshes[i], "reference-clay", "");
        Printed other = printed(*state, &meshes[i], "reference-clay", "direction=clockwise");
        assert_between(turns_between(&usual, 0, 99), 20.9, 36);
        assert_near(turns_between(&other, 0, 99), -turns_between(&usual, 0, 99), 0.02);
        assert_near(other.volume_mm3, usual.volume_mm3, 0.002 * usual.volume_mm3);
        assert_int_equal(other.paths, 1);
    }
}

static void thick_textured_wall_runs_clockwise_in_the_same_place(void **state) {
    Mesh tube = plain_tube(*state, 40, 40, 20);
    Printed usual = printed(*state, &tube, "reference-clay", "wall_beads=2|texture=bumps|base_layers=2");
    Printed other =
        printed(*state, &tube, "reference-clay", "wall_beads=2|texture=bumps|base_layers=2|direction=clockwise");
    assert_near(turns_between(&other, 4, 18), -2 * 14, 2);
    assert_near(box_size(box_of(&other)).x, box_size(box_of(&usual)).x, 0.3);
    assert_near(other.volume_mm3, usual.volume_mm3, 0.01 * usual.volume_mm3);
}

static void alternate_turns_back_on_every_layer(void **state) {
    Mesh tube = plain_tube(*state, 30, 34, 12);
    Printed print = printed(*state, &tube, "reference-clay", "direction=alternate");
    for (int layer = 0; layer < 12; layer++)
        assert_near(turns_between(&print, layer, layer + 1), layer % 2 ? -1 : 1, 0.02);
    assert_int_equal(print.paths, 1);
}

static void layers_step_up_on_the_side_asked_for(void **state) {
    Mesh tube = plain_tube(*state, 30, 36, 14);
    const struct {
        const char *changes;
        double bearing;
    } seams[] = {{"spiral=false|seam=back", 90},
                 {"spiral=false|seam=front|direction=clockwise|base_layers=2", -90},
                 {"direction=alternate|seam=left|seam_turn=30|base_layers=2", 210},
                 {"spiral=false|seam=right|prime_loops=1", 0}};
    for (int i = 0; i < COUNT_OF(seams); i++) {
        Printed print = printed(*state, &tube, "reference-clay", seams[i].changes);
        int steps = 0;
        EACH_STEP(bead, print.beads) {
            if (bead->from.z < 3 || bead->to.z == bead->from.z) continue;
            assert_near(bearing_off(bead->to, seams[i].bearing), 0, 4);
            steps++;
        }
        assert_true(steps >= 11);
        assert_int_equal(print.paths, 1);
    }
}

static void spiral_starts_and_ends_on_that_side(void **state) {
    Mesh tube = plain_tube(*state, 30, 36, 20);
    Printed print = printed(*state, &tube, "reference-clay", "seam=left");
    assert_near(bearing_off(print.beads.at[0].from, 180), 0, 1);
    print = printed(*state, &tube, "reference-clay", "seam=back|base_layers=2|direction=clockwise");
    assert_near(bearing_off(print.beads.at[print.beads.count - 1].to, 90), 0, 3);
}

static void print_is_larger_by_what_it_will_shrink(void **state) {
    Mesh tube = plain_tube(*state, 15, 15, 12);
    Printed print = printed(*state, &tube, "reference-clay", "height=24|shrinkage=20");
    assert_near(vec_distance(print.size, (Vec3){75, 75, 30}), 0, 1e-5);
    assert_near(box_of(&print).hi.z, 30, 0.001);

    print = printed(*state, &tube, "reference-clay", "scale=2|shrinkage=20|shrinkage_z=25");
    assert_near(vec_distance(print.size, (Vec3){75, 75, 32}), 0, 1e-5);
    assert_near(box_size(box_of(&print)).x, 75, 0.2);
    assert_near(box_of(&print).hi.z, 32, 0.001);
}

static void height_shrinks_along_the_beds_z_however_the_model_is_turned(void **state) {
    Mesh ball = hollow_ball(*state, 15);
    Printed print = printed(*state, &ball, "reference-clay", "up=x|shrinkage_z=25");
    assert_near(vec_distance(print.size, (Vec3){30, 30, 40}), 0, 0.1);
    assert_job_refused(*state, &ball, "reference-clay", "height=350|shrinkage=10", "when wet");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(first_layer_has_its_own_height_and_the_rest_follow_it),
        TEST(base_brim_and_priming_lie_in_that_first_layer_under_curved_ones),
        TEST(spiral_runs_either_way_with_the_same_clay),
        TEST(thick_textured_wall_runs_clockwise_in_the_same_place),
        TEST(alternate_turns_back_on_every_layer),
        TEST(layers_step_up_on_the_side_asked_for),
        TEST(spiral_starts_and_ends_on_that_side),
        TEST(print_is_larger_by_what_it_will_shrink),
        TEST(height_shrinks_along_the_beds_z_however_the_model_is_turned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
