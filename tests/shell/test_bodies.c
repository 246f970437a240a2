// A body gets a skin, a base and open mouths, and holds where it leans.
#include "pots.h"

#include "support/prints.h"

static Settings with_base(void) {
    Settings settings = fine_clay();
    settings.base_layers = 2;
    return settings;
}

static Settings plastic(void) {
    Settings settings = fdm_rig();
    settings.bead_width = 0.6, settings.nozzle_diameter = 0.4, settings.min_layer_height = 0.08;
    settings.overhang_limit = 0.65, settings.hold_leaning = true;
    return settings;
}

static void every_cup_of_a_set_stays_open(void **state) {
    Settings settings = with_base();
    Mesh low = LATHE(*state, {0, 0}, {20, 0}, {20, 8}, {0, 8}),
         tall = LATHE(*state, {0, 0}, {20, 0}, {20, 16}, {0, 16});
    tall = shape_moved(*state, &tall, (Vec3){60, 0, 0});
    Mesh model = shape_union(*state, &low, &tall);
    Elements elements = beads_of(*state, &model, &settings);
    for (int layer = 2; layer < 16; layer++)
        assert_between(distance_to_layer(&elements, layer, (Vec3){0, 0, 0}), 19.8, 40.1);
    settings.close_lid = true;
    elements = beads_of(*state, &model, &settings);
    assert_between(distance_to_layer(&elements, 7, (Vec3){0, 0, 0}), 0, 3);
}

static void slanted_mouth_stays_open_also_with_raised_letters(void **state) {
    Settings settings = with_base();
    Mesh model = LATHE(*state, {0, 0}, {30, 0}, {30, 30}, {0, 30});
    for (int v = 0; v < model.vertex_count; v++) model.vertices[v].z *= 1 + model.vertices[v].x / 90;
    for (int letters = 0; letters < 2; letters++) {
        Elements elements = beads_of(*state, &model, &settings);
        assert_int_equal(last_layer(&elements), 39);
        for (int layer = 2; layer < 40; layer++) assert_between(layer_of(&elements, layer).nearest, 29, 30);
        assert_int_equal(layer_of(&elements, 30).closed, 0);
        model = with_box(*state, &model, (Vec3){28, -4, 5}, (Vec3){32, 4, 12});
    }
}

static void dome_and_roof_are_no_mouths(void **state) {
    Settings settings = with_base();
    const double roof[][2] = {{0, 0}, {30, 0}, {30, 10}, {0, 25}};
    const Mesh models[] = {LATHE(*state, {0, 0}, {30, 0}, {30, 10}, {20, 13}, {10, 14.5}, {0, 15}),
                           shape_lathe(*state, roof, COUNT_OF(roof), 4)};
    for (int i = 0; i < COUNT_OF(models); i++) {
        assert_int_equal(shell_of(*state, &models[i], &settings).parts.at->mouths.count, 0);
        Elements elements = beads_of(*state, &models[i], &settings);
        assert_between(layer_of(&elements, last_layer(&elements)).nearest, 0, 3);
    }
}

static void bore_and_narrow_recess_are_holes_in_the_base_with_no_tube(void **state) {
    Settings settings = with_base();
    const Mesh models[] = {
        LATHE(*state, {8, 0}, {35, 0}, {35, 12}, {8, 12}, {8, 0}),
        LATHE(*state, {0, 5}, {8, 5}, {8, 0}, {35, 0}, {35, 12}, {0, 12}),
        LATHE(*state, {0, 0.8}, {8, 0.8}, {8, 0}, {35, 0}, {35, 12}, {0, 12}),       // shallower than the base
        LATHE(*state, {8, 3}, {28, 3}, {28, 0}, {35, 0}, {35, 12}, {8, 12}, {8, 3}), // within a foot ring
    };
    for (int i = 0; i < COUNT_OF(models); i++) {
        Elements elements = beads_of(*state, &models[i], &settings);
        for (int layer = 0; layer < 2; layer++) {
            assert_int_equal(layer_of(&elements, layer).count, 1);
            assert_near(layer_of(&elements, layer).nearest, 8, FACET_MM);
            assert_between(distance_to_layer(&elements, layer, (Vec3){20, 0, 0}), 0, 3);
        }
        for (int layer = 2; layer < 12; layer++) assert_one_circle(&elements, layer, 35, FACET_MM);
    }
}

static void wide_recess_is_closed_by_the_base(void **state) {
    Settings settings = with_base();
    Mesh model = LATHE(*state, {0, 3}, {28, 3}, {28, 0}, {35, 0}, {35, 20}, {0, 20});
    Elements elements = beads_of(*state, &model, &settings);
    assert_filled(&elements, 0, 0, 36.5);
    assert_one_circle(&elements, 3, 35, FACET_MM);
}

static void pot_with_a_rounded_rim_gets_no_inner_wall_and_no_lid(void **state) {
    Settings settings = with_base();
    settings.read_solids = SOLIDS_BODY;
    Mesh model = LATHE(*state, {0, 0}, {40, 0}, {40, 26}, {38, 29}, {35, 30}, {32, 29}, {30, 26}, {30, 5}, {0, 5});
    Elements elements = beads_of(*state, &model, &settings);
    for (int layer = 2; layer < 26; layer++) assert_one_circle(&elements, layer, 40, FACET_MM);
    assert_between(layer_of(&elements, 29).nearest, 30, 40);
}

static void raised_letter_shares_one_outline_with_the_pot(void **state) {
    Settings settings = with_base();
    Mesh pot = LATHE(*state, {0, 0}, {30, 0}, {30, 20}, {0, 20});
    Mesh model = with_box(*state, &pot, (Vec3){24, -6, 6}, (Vec3){33, 6, 14});
    Elements elements = beads_of(*state, &model, &settings);
    LayerBeads layer = layer_of(&elements, 10);
    assert_int_equal(layer.count, 1);
    assert_near(layer.nearest, 30, 0.5);
    assert_near(distance_to_layer(&elements, 10, (Vec3){30, 0, 0}), 3, 0.1);
    assert_one_circle(&elements, 19, 30, FACET_MM);
    assert_int_equal(planned(*state, &model, &settings).replay.paths, 1);
}

static void top_face_that_another_part_stands_on_is_a_ledge(void **state) {
    Settings settings = with_base();
    settings.read_solids = SOLIDS_BODY; // so low a shape would be filled as a plate
    Mesh wide = LATHE(*state, {0, 0}, {30, 0}, {30, 8}, {0, 8}),
         neck = LATHE(*state, {0, 7}, {15, 7}, {15, 14}, {0, 14});
    Mesh model = shape_union(*state, &wide, &neck);
    Elements elements = beads_of(*state, &model, &settings);
    assert_filled(&elements, 7, 13.5, 31.5);
    assert_one_circle(&elements, 13, 15, FACET_MM);
}

static void handle_that_rises_from_the_rim_does_not_close_the_mouth(void **state) {
    Settings settings = with_base();
    Mesh pot = LATHE(*state, {0, 0}, {30, 0}, {30, 10}, {0, 10});
    Mesh model = with_box(*state, &pot, (Vec3){24, -6, 0}, (Vec3){38, 6, 18});
    Elements elements = beads_of(*state, &model, &settings);
    assert_between(layer_of(&elements, 9).nearest, 23, 30);
    assert_int_equal(last_layer(&elements), 17);
}

// A block of 40 x 20 mm, with a slit of 0.1 mm cut 15 mm into one side.
static Vec3 slit_block(double u, double v, const void *data) {
    (void)data;
    static const double outline[][2] = {{-20, 0},  {-0.05, 0}, {-0.05, 15}, {0.05, 15},
                                        {0.05, 0}, {20, 0},    {20, 20},    {-20, 20}};
    const double *corner = outline[(int)round(8 * u) % 8];
    return v < 1 ? (Vec3){corner[0], corner[1], 8 * v} : (Vec3){0, 18, 30};
}

static void slit_becomes_a_rib_of_two_beads_side_by_side(void **state) {
    Settings settings = plastic();
    Mesh model = shape_sheet(*state, slit_block, NULL, 8, 2);
    Elements elements = beads_of(*state, &model, &settings);
    assert_int_equal(layer_of(&elements, 5).count, 1);
    assert_near(distance_to_layer(&elements, 5, (Vec3){0, 8, 0}), 0.3, 0.05);
}

static void skin_kept_inside_moves_in_by_half_the_wall(void **state) {
    Settings settings = clay_rig();
    settings.bead_position = BEAD_INSIDE;
    Mesh cone = LATHE(*state, {0, 0}, {30, 0}, {50, 40}, {0, 40});
    Elements elements = beads_of(*state, &cone, &settings);
    assert_one_circle(&elements, 0, 30.25 - 3, 0.15);
    assert_one_circle(&elements, 39, 49.75 - 3, 0.15);
}

// Returns the most that a layer's outer edge stands out over the one below, or draws back from it.
static double longest_step(const Elements *elements) {
    double longest = 0;
    for (int layer = 1; layer <= last_layer(elements); layer++)
        longest = max(longest, fabs(layer_of(elements, layer).furthest - layer_of(elements, layer - 1).furthest));
    return longest;
}

static void flared_lip_and_shoulder_get_thinner_layers_only_where_they_lean(void **state) {
    Settings settings = plastic();
    for (int side = -1; side <= 1; side += 2) {
        double lip = 12 + side * 2 * tan(radians(70));
        Mesh model = LATHE(*state, {0, 0}, {12, 0}, {12, 3}, {lip, 5}, {0, 5});
        settings.hold_leaning = true;
        Elements elements = beads_of(*state, &model, &settings);
        assert_between(longest_step(&elements), 0.25, 0.65 * 0.6);
        assert_near(elements.list.at[5].points->thickness, 0.2, 1e-6);
        assert_near(elements.list.at[elements.list.count - 1].points->tip.z, 5, 0.1);
        settings.hold_leaning = false;
        elements = beads_of(*state, &model, &settings);
        assert_near(longest_step(&elements), 0.2 * tan(radians(70)), 0.01);
    }
}

static void bead_widens_where_the_thinnest_layer_is_not_enough(void **state) {
    Settings settings = plastic();
    Mesh model = LATHE(*state, {0, 0}, {12, 0}, {12, 3}, {18, 4}, {0, 4});
    Elements elements = beads_of(*state, &model, &settings);
    const BeadPoint *point = elements.list.at[elements.list.count - 3].points;
    assert_near(point->thickness, 0.08, 1e-6);
    assert_near(point->width, 6 * 0.08 / 0.65, 0.02);
}

static void each_layer_of_a_rounded_foot_holds_the_next(void **state) {
    enum { ARC = 24 };
    double profile[ARC + 3][2] = {{0, 0}};
    for (int i = 0; i <= ARC; i++) {
        profile[1 + i][0] = 4 + 10 * sin(PI / 2 * i / ARC);
        profile[1 + i][1] = 10 - 10 * cos(PI / 2 * i / ARC);
    }
    profile[ARC + 2][1] = 10;
    Settings settings = plastic();
    settings.base_layers = 4;
    Mesh model = shape_lathe(*state, (const double(*)[2])profile, ARC + 3, SIDES);
    Elements elements = beads_of(*state, &model, &settings);
    assert_between(longest_step(&elements), 0.25, 0.65 * 0.6);
}

static void lid_is_bridged_across_its_narrow_way(void **state) {
    Settings settings = plastic();
    settings.close_lid = true;
    Mesh model = box_mesh(*state, (Vec3){30, 8, 3});
    Elements elements = beads_of(*state, &model, &settings);
    const Element *lid = &elements.list.at[elements.list.count - 1];
    for (int i = 0; i < lid->count; i++) assert_near(fabs(lid->points[i].tip.y - 4), 4, 0.01);
    assert_near(lid->length, 50 * 8 + 49 * 0.6, 1);
    assert_int_equal(planned(*state, &model, &settings).replay.paths, 1);
}

static void first_layer_has_its_own_thickness(void **state) {
    Settings settings = fine_clay();
    settings.first_layer_height = 2;
    Mesh cone = LATHE(*state, {0, 0}, {20, 0}, {30, 10}, {0, 10});
    Elements elements = beads_of(*state, &cone, &settings);
    assert_int_equal(last_layer(&elements), 8);
    assert_near(elements.list.at[0].points->tip.z, 2, 1e-9);
    assert_near(elements.list.at[1].points->tip.z, 3, 1e-9);
    assert_one_circle(&elements, 1, 22.5, 0.06);
}

static void pinhole_that_opens_on_a_slope_gets_no_tube(void **state) {
    Settings settings = with_base();
    Mesh model = LATHE(*state, {1, 0}, {20, 0}, {20, 20}, {1, 90}, {1, 0});
    Elements elements = beads_of(*state, &model, &settings);
    assert_one_circle(&elements, 10, 20, FACET_MM);
}

static void base_of_an_h_is_one_path_with_no_bead_laid_twice(void **state) {
    Settings settings = with_base();
    settings.read_solids = SOLIDS_BODY;
    Mesh model = box_mesh(*state, (Vec3){15, 60, 6});
    model = with_box(*state, &model, (Vec3){45, 0, 0}, (Vec3){60, 60, 6});
    model = with_box(*state, &model, (Vec3){10, 22, 0}, (Vec3){50, 38, 6});
    Elements elements = beads_of(*state, &model, &settings);
    double area = 2 * 18 * 63 + 27 * 19; // half a bead wider all round
    assert_near(layer_of(&elements, 0).area, area, 0.04 * area);
    assert_int_equal(planned(*state, &model, &settings).replay.paths, 1);
}

static Vec3 looped_point(double u, double v, const void *data) {
    (void)data;
    double a = 2 * PI * u;
    return (Vec3){60 * cos(a) + 12 * cos(13 * a), 60 * sin(a) + 12 * sin(13 * a), 8 * v};
}

static void open_wall_that_crosses_itself_is_printed_whole_in_one_path(void **state) {
    Settings settings = fine_clay();
    Mesh model = shape_sheet(*state, looped_point, NULL, 360, 1);
    Plan plan = planned(*state, &model, &settings);
    assert_int_equal(plan.replay.paths, 1);
    assert_near(plan.replay.collision_mm, 0, 0);
    assert_near(plan.estimate.volume_mm3 / (mesh_area(&model) * settings.bead_width), 1, 0.03);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_cup_of_a_set_stays_open),
        TEST(slanted_mouth_stays_open_also_with_raised_letters),
        TEST(dome_and_roof_are_no_mouths),
        TEST(bore_and_narrow_recess_are_holes_in_the_base_with_no_tube),
        TEST(wide_recess_is_closed_by_the_base),
        TEST(pot_with_a_rounded_rim_gets_no_inner_wall_and_no_lid),
        TEST(raised_letter_shares_one_outline_with_the_pot),
        TEST(top_face_that_another_part_stands_on_is_a_ledge),
        TEST(handle_that_rises_from_the_rim_does_not_close_the_mouth),
        TEST(slit_becomes_a_rib_of_two_beads_side_by_side),
        TEST(skin_kept_inside_moves_in_by_half_the_wall),
        TEST(flared_lip_and_shoulder_get_thinner_layers_only_where_they_lean),
        TEST(bead_widens_where_the_thinnest_layer_is_not_enough),
        TEST(each_layer_of_a_rounded_foot_holds_the_next),
        TEST(lid_is_bridged_across_its_narrow_way),
        TEST(first_layer_has_its_own_thickness),
        TEST(pinhole_that_opens_on_a_slope_gets_no_tube),
        TEST(base_of_an_h_is_one_path_with_no_bead_laid_twice),
        TEST(open_wall_that_crosses_itself_is_printed_whole_in_one_path),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
