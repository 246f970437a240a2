// A drawn wall is printed as it is drawn.
#include "pots.h"

#include "support/prints.h"

static void planter_is_one_path_of_its_own_volume_with_its_drain_open(void **state) {
    Settings settings = fine_clay();
    settings.base_layers = 1;
    Mesh model = LATHE(*state, {8, 0}, {40, 0}, {40, 20}, {31, 20}, {31, 4}, {8, 4}, {8, 0});
    Elements elements = beads_of(*state, &model, &settings);
    assert_filled(&elements, 3, 8, 40);
    assert_filled(&elements, 4, 31, 40);
    Plan plan = planned(*state, &model, &settings);
    double drawn = PI * (40 * 40 * 20 - 31 * 31 * 16 - 8 * 8 * 4);
    assert_int_equal(plan.replay.paths, 1);
    assert_near(printed_volume(*state, &plan), drawn, 0.04 * drawn);
}

static void profile_gives_a_lamp_shade_no_floor(void **state) {
    Settings settings = fine_clay();
    settings.base_layers = 3;
    Mesh tube = LATHE(*state, {27, 0}, {33, 0}, {33, 9}, {27, 9}, {27, 0});
    Elements elements = beads_of(*state, &tube, &settings);
    assert_filled(&elements, 0, 27, 33);
}

static void base_replaces_the_drawn_floor_when_asked(void **state) {
    Settings settings = fine_clay();
    settings.modelled_floor = false;
    settings.base_layers = 2;
    Mesh model = cup(*state, 6, 5);
    Elements elements = beads_of(*state, &model, &settings);
    assert_filled(&elements, 1, 0, 40);
    assert_filled(&elements, 2, 34, 40);
}

static void floor_thinner_than_half_a_layer_is_kept(void **state) {
    Settings settings = fine_clay();
    Mesh model = cup(*state, 3, 0.4);
    Elements elements = beads_of(*state, &model, &settings);
    assert_filled(&elements, 0, 0, 40);
    assert_filled(&elements, 1, 37, 40);
}

static void wall_that_tapers_is_filled_at_every_height(void **state) {
    Settings settings = fine_clay();
    Mesh model = LATHE(*state, {28, 0}, {40, 0}, {40, 19}, {37.5, 19}, {28, 0});
    Elements elements = beads_of(*state, &model, &settings);
    for (int layer = 0; layer < 19; layer += 3) assert_filled(&elements, layer, 28 + (layer + 0.5) / 2, 40);
}

static void floor_on_a_foot_ring_is_carried_down_and_keeps_its_drain(void **state) {
    Settings settings = fine_clay();
    Mesh model = LATHE(*state, {6, 3}, {24, 3}, {24, 0}, {30, 0}, {30, 20}, {24, 20}, {24, 6}, {6, 6}, {6, 3});
    Elements elements = beads_of(*state, &model, &settings);
    assert_filled(&elements, 0, 6, 30);
    Plan plan = planned(*state, &model, &settings);
    assert_true(has_warning(&plan, "raised_floor"));
    assert_false(has_warning(&plan, "overhang"));
    settings.supports = true;
    elements = beads_of(*state, &model, &settings);
    assert_filled(&elements, 0, 24, 30);
}

static void bowl_that_stands_on_its_mouth_stays_hollow(void **state) {
    Settings settings = fine_clay();
    Mesh model = LATHE(*state, {34, 0}, {40, 0}, {40, 12}, {0, 12}, {0, 9}, {34, 9}, {34, 0});
    Elements elements = beads_of(*state, &model, &settings);
    assert_filled(&elements, 0, 34, 40);
}

static void partition_and_fin_drawn_as_parts_join_the_wall(void **state) {
    Settings settings = fine_clay();
    Mesh model = cup(*state, 6, 2);
    model = with_box(*state, &model, (Vec3){-37, -3, 1}, (Vec3){37, 3, 20});
    model = with_box(*state, &model, (Vec3){-3, 37, 0}, (Vec3){3, 60, 20});
    Elements elements = beads_of(*state, &model, &settings);
    LayerBeads layer = layer_of(&elements, 10);
    double area = PI * (40 * 40 - 34 * 34) + 6 * (68 + 20);
    assert_int_equal(layer.count, 1);
    assert_near(layer.area, area, 0.05 * area);
    assert_int_equal(planned(*state, &model, &settings).replay.paths, 1);
}

static void more_beads_thicken_a_thin_wall_about_its_middle(void **state) {
    Settings settings = fine_clay();
    settings.wall_beads = 2;
    Mesh tube = LATHE(*state, {29, 0}, {31, 0}, {31, 60}, {29, 60}, {29, 0});
    Plan plan = planned(*state, &tube, &settings);
    assert_near(printed_volume(*state, &plan), 2 * PI * 30 * 6 * 60, 0.05 * 2 * PI * 30 * 6 * 60);
}

// Its wall swells from 2.4 to 3.6 mm and back, once round. Its rim has five waves of this height.
static Vec3 uneven_tube(double u, double v, const void *wave) {
    static const double corners[5][2] = {{1, 0}, {1, 1}, {-1, 1}, {-1, 0}, {1, 0}};
    const double *corner = corners[(int)round(4 * v)];
    double angle = 2 * PI * u, radius = 40 + corner[0] * (1.5 + 0.3 * cos(angle));
    return (Vec3){radius * cos(angle), radius * sin(angle), corner[1] * (30 + *(const double *)wave * cos(5 * angle))};
}

static double width_near(const Beads *beads, Vec3 p) {
    const Bead *nearest = beads->at;
    for (const Bead *bead = beads->at; bead < beads->at + beads->count; bead++)
        if (flat_distance(bead->to, p) < flat_distance(nearest->to, p)) nearest = bead;
    return nearest->width;
}

static void thin_wall_is_one_bead_as_wide_as_drawn_and_curves_to_a_wavy_rim(void **state) {
    for (int waves = 0; waves < 2; waves++) {
        Settings settings = fine_clay();
        Mesh model = shape_sheet(*state, uneven_tube, &(double){2.5 * waves}, 90, 4);
        Plan plan = planned(*state, &model, &settings);
        assert_int_equal(plan.curved, waves);
        assert_int_equal(plan.replay.paths, 1);
        Beads beads = beads_between(*state, &plan, 10, 12);
        assert_near(width_near(&beads, on_bed(&plan, 40, 0)), 3.6, 0.2);
        assert_near(width_near(&beads, on_bed(&plan, -40, 0)), 2.4, 0.2);
    }
}

static void teeth_of_one_layer_are_left_out_with_a_notice_and_higher_ones_kept(void **state) {
    Settings settings = fine_clay();
    settings.curved_layers = false;
    Mesh ragged = shape_sheet(*state, uneven_tube, &(double){0.4}, 90, 4);
    for (int v = 0; v < ragged.vertex_count; v++) ragged.vertices[v].z *= 30.5 / 30;
    Plan plan = planned(*state, &ragged, &settings);
    assert_true(has_warning(&plan, "rim_levelled"));
    Elements elements = beads_of(*state, &ragged, &settings);
    assert_int_equal(last_layer(&elements), 29);
    Mesh wavy = shape_sheet(*state, uneven_tube, &(double){3}, 90, 4);
    elements = beads_of(*state, &wavy, &settings);
    assert_int_equal(layer_of(&elements, 32).count, 5);
}

static void splinter_and_hanging_tip_cost_no_path(void **state) {
    Settings settings = fine_clay();
    Mesh model = cup(*state, 6, 2);
    model = with_box(*state, &model, (Vec3){41, -1.4, 0}, (Vec3){43.8, 1.4, 9});
    model = with_box(*state, &model, (Vec3){38, -1.4, 0}, (Vec3){43.8, 1.4, 2});
    model = with_box(*state, &model, (Vec3){-56, -5, 11}, (Vec3){-48, 5, 13}); // a drip under the end of a lug
    model = with_box(*state, &model, (Vec3){-56, -5, 12}, (Vec3){-37, 5, 16});
    Elements elements = beads_of(*state, &model, &settings);
    for (int layer = 0; layer < 20; layer++) assert_int_equal(layer_of(&elements, layer).count, 1);
    settings.supports = true;
    elements = beads_of(*state, &model, &settings);
    assert_int_equal(layer_of(&elements, 11).count, 2);
}

static void thick_wall_beside_curved_layers_is_still_filled(void **state) {
    Settings settings = fine_clay();
    Mesh wavy = shape_sheet(*state, uneven_tube, &(double){2.5}, 90, 4), pot = cup(*state, 9, 2);
    pot = shape_moved(*state, &pot, (Vec3){110, 0, 0});
    Mesh model = shape_union(*state, &wavy, &pot);
    Plan plan = planned(*state, &model, &settings);
    double drawn = 2 * PI * 40 * 3 * 30 + PI * (40 * 40 * 20 - 31 * 31 * 18);
    assert_true(plan.curved);
    assert_int_equal(plan.replay.paths, 2);
    assert_near(printed_volume(*state, &plan), drawn, 0.04 * drawn);
}

static void pointed_foot_and_thin_waist_are_printed_but_a_needle_tip_is_not(void **state) {
    Settings settings = fine_clay();
    Mesh model = LATHE(*state, {0, 0}, {0.04, 1}, {4, 6}, {0.3, 10}, {0.3, 12}, {4, 16}, {0.03, 20}, {0, 26});
    for (settings.read_solids = SOLIDS_WALL; settings.read_solids <= SOLIDS_BODY; settings.read_solids++) {
        Elements elements = beads_of(*state, &model, &settings);
        for (int layer = 0; layer < 18; layer++) assert_int_equal(layer_of(&elements, layer).count, 1);
        assert_between(last_layer(&elements), 17, 19);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(planter_is_one_path_of_its_own_volume_with_its_drain_open),
        TEST(profile_gives_a_lamp_shade_no_floor),
        TEST(base_replaces_the_drawn_floor_when_asked),
        TEST(floor_thinner_than_half_a_layer_is_kept),
        TEST(wall_that_tapers_is_filled_at_every_height),
        TEST(floor_on_a_foot_ring_is_carried_down_and_keeps_its_drain),
        TEST(bowl_that_stands_on_its_mouth_stays_hollow),
        TEST(partition_and_fin_drawn_as_parts_join_the_wall),
        TEST(more_beads_thicken_a_thin_wall_about_its_middle),
        TEST(thin_wall_is_one_bead_as_wide_as_drawn_and_curves_to_a_wavy_rim),
        TEST(teeth_of_one_layer_are_left_out_with_a_notice_and_higher_ones_kept),
        TEST(splinter_and_hanging_tip_cost_no_path),
        TEST(thick_wall_beside_curved_layers_is_still_filled),
        TEST(pointed_foot_and_thin_waist_are_printed_but_a_needle_tip_is_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
