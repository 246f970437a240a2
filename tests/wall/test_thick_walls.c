// Beads side by side, and beads that widen as the wall leans.
#include "support/harness.h"
#include "support/prints.h"
#include "support/rims.h"
#include "support/solids.h"

static Plan with_beads(const Task *task, const Mesh *model, int count) {
    Settings settings = clay_rig();
    settings.wall_beads = count;
    return planned(task, model, &settings);
}

static Mesh prism(const Task *task, const double (*outline)[2], int count) {
    Vec3 *rim = NEW(task->arena, Vec3, count + 1);
    for (int i = 0; i <= count; i++) rim[i] = (Vec3){outline[i % count][0], outline[i % count][1], 8};
    return wall_under(task, rim, count + 1);
}

// The first layer of a wall is level. Its beads are taken as a base's, which count_crossings looks at.
static int first_layer_crossings(const Task *task, const Plan *plan) {
    Beads all = beads_between(task, plan, 0, 1.001), wall = {0};
    for (int i = 0; i < all.count; i++) {
        if (all.at[i].role != OC_ROLE_WALL) continue;
        all.at[i].role = OC_ROLE_BASE;
        PUSH(task->arena, wall, all.at[i]);
    }
    assert_true(wall.count > 0);
    return count_crossings(&wall);
}

static void beads_are_centred_on_the_surface_in_one_path(void **state) {
    Mesh tube = plain_tube(*state, 40, 40, 12);
    for (int count = 2; count <= 4; count++) {
        Plan plan = with_beads(*state, &tube, count);
        Beads beads = beads_between(*state, &plan, 0, INFINITY);
        Span radii = radii_of(&beads, OC_ROLE_WALL, on_bed(&plan, 0, 0));
        assert_int_equal(count_runs(&plan), 1);
        assert_near(radii.lo, 40 - 3 * (count - 1), 0.15);
        assert_near(radii.hi, 40 + 3 * (count - 1), 0.15);
        assert_near(beads_volume(&beads) / (2 * PI * 40 * 12 * 6 * count), 1, 0.02);
    }
}

static void overlap_presses_beads_together(void **state) {
    Settings settings = clay_rig();
    settings.wall_beads = 2;
    settings.bead_overlap = 0.25;
    Mesh tube = plain_tube(*state, 40, 40, 6);
    Plan plan = planned(*state, &tube, &settings);
    Beads beads = beads_between(*state, &plan, 0, INFINITY);
    Span radii = radii_of(&beads, OC_ROLE_WALL, on_bed(&plan, 0, 0));
    assert_near(radii.hi - radii.lo, 4.5, 0.15);
}

static void open_sheet_takes_any_count_of_beads_without_a_travel(void **state) {
    Mesh sheet = upright_sheet(*state, (double[]){0, 100}, (double[]){0, 100}, 11);
    for (int count = 2; count <= 3; count++) {
        Plan plan = with_beads(*state, &sheet, count);
        Beads beads = beads_between(*state, &plan, 0, INFINITY);
        assert_int_equal(count_runs(&plan), 1);
        assert_near(beads_length(&beads, OC_ROLE_WALL), 100 * 11 * count, 30);
        assert_near(beads_volume(&beads) / (100 * 11 * 6 * count), 1, 0.04);
    }
}

static void beads_cut_the_inside_of_a_corner_and_round_its_outside(void **state) {
    const double ell[][2] = {{0, 0}, {80, 0}, {80, 40}, {40, 40}, {40, 80}, {0, 80}};
    Mesh model = prism(*state, ell, COUNT_OF(ell));
    Plan plan = with_beads(*state, &model, 3);
    assert_int_equal(first_layer_crossings(*state, &plan), 0);
    Beads beads = beads_between(*state, &plan, 3, 5);
    assert_near(distance_to_beads(&beads, on_bed(&plan, 46, 46)), 0, 1);
    assert_near(distance_to_beads(&beads, on_bed(&plan, 30, 30)), hypot(10, 10) - 6, 0.3);
}

static void beads_close_up_in_a_narrow_neck(void **state) {
    // The neck is 10 mm wide, so each wall has 5 mm on the inside and its full 9 on the outside.
    const double bone[][2] = {{-70, -25}, {-30, -25}, {-30, -5}, {30, -5}, {30, -25}, {70, -25},
                              {70, 25},   {30, 25},   {30, 5},   {-30, 5}, {-30, 25}, {-70, 25}};
    Mesh model = prism(*state, bone, COUNT_OF(bone));
    Plan plan = with_beads(*state, &model, 3);
    assert_int_equal(count_runs(&plan), 1);
    assert_int_equal(first_layer_crossings(*state, &plan), 0);
    Beads beads = beads_between(*state, &plan, 3, 5);
    assert_near(distance_to_beads(&beads, on_bed(&plan, 0, 0)), 14.0 / 3 / 2, 0.1);
}

static Vec3 fluted(double u, double v, const void *data) {
    (void)data;
    double radius = 40 + ((int)round(u * 240) % 4 < 2 ? 1 : -1);
    return (Vec3){radius * cos(2 * PI * u), radius * sin(2 * PI * u), 6 * v};
}

static void fine_relief_does_not_part_the_beads(void **state) {
    Mesh model = shape_sheet(*state, fluted, NULL, 240, 1);
    Plan plan = with_beads(*state, &model, 2);
    assert_near(printed_volume(*state, &plan) / (2 * PI * 40 * 6 * 12), 1, 0.08);
}

static void thick_wall_follows_forks_bases_and_curved_layers(void **state) {
    Settings settings = clay_rig();
    settings.base_layers = 2;
    const Mesh models[] = {forked_tube(*state), wavy_tube(*state, (WavyTube){30, 30, .waves = {{3, 5, 0}}})};
    for (int i = 0; i < COUNT_OF(models); i++) {
        settings.wall_beads = 1;
        Plan thin = planned(*state, &models[i], &settings);
        settings.wall_beads = 2;
        Plan thick = planned(*state, &models[i], &settings);
        assert_int_equal(count_runs(&thick), thick.lower_bound);
        assert_between(printed_volume(*state, &thick) / printed_volume(*state, &thin), 1.75, 2.05);
    }
}

static void leaning_thick_wall_keeps_its_width_at_the_seam(void **state) {
    Mesh cone = plain_tube(*state, 30, 45, 20);
    Plan plan = with_beads(*state, &cone, 2);
    Beads beads = beads_between(*state, &plan, 3, 17);
    assert_true(beads.count > 0);
    for (int i = 0; i < beads.count; i++) assert_near(beads.at[i].width, 6, 0.03);
}

static void leaning_bead_widens_up_to_the_cap(void **state) {
    Settings settings = clay_rig();
    settings.even_thickness = true;
    const double leans[] = {0, 30, 60}, widths[] = {6, 6 / cos(PI / 6), 6 * 1.5};
    for (int i = 0; i < COUNT_OF(leans); i++) {
        Mesh cone = plain_tube(*state, 30, 30 + 10 * tan(radians(leans[i])), 10);
        Plan plan = planned(*state, &cone, &settings);
        Beads beads = beads_between(*state, &plan, 3, 7);
        assert_true(beads.count > 0);
        for (int k = 0; k < beads.count; k++) assert_near(beads.at[k].width, widths[i], 0.03);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(beads_are_centred_on_the_surface_in_one_path),
        TEST(overlap_presses_beads_together),
        TEST(open_sheet_takes_any_count_of_beads_without_a_travel),
        TEST(beads_cut_the_inside_of_a_corner_and_round_its_outside),
        TEST(beads_close_up_in_a_narrow_neck),
        TEST(fine_relief_does_not_part_the_beads),
        TEST(thick_wall_follows_forks_bases_and_curved_layers),
        TEST(leaning_thick_wall_keeps_its_width_at_the_seam),
        TEST(leaning_bead_widens_up_to_the_cap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
