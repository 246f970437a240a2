// Which solids are read as walls, and which as bodies.
#include "pots.h"

#include "shell/parts.h"
#include "support/solids.h"

#include <string.h>

static Reading reading_of(const Task *task, Mesh model, const Settings *settings) {
    Shell shell = shell_of(task, &model, settings);
    assert_int_equal(shell.parts.count, 1);
    return shell.parts.at->reading;
}

static const char *last_code(const Task *task) {
    return task->journal->notices.at[task->journal->notices.count - 1].code;
}

// Eight posts, 10 mm thick, between two low rings.
static double cage(Vec3 p, const void *data) {
    (void)data;
    double radius = hypot(p.x, p.y), aside = radius * sin(remainder(atan2(p.y, p.x), PI / 4));
    double opening = max(5 - fabs(aside), fabs(p.z - 30) - 27);
    return max(max(fabs(radius - 38) - 5, fabs(p.z - 30) - 30), -opening);
}

static void hollow_pot_and_panel_are_walls_and_the_notice_says_so(void **state) {
    Settings settings = fine_clay();
    assert_int_equal(reading_of(*state, cup(*state, 9, 3), &settings), READ_AS_WALL);
    assert_int_equal(reading_of(*state, box_mesh(*state, (Vec3){200, 7, 30}), &settings), READ_AS_WALL);
    assert_string_equal(last_code(*state), "read_as_wall");
}

static void lattice_of_stout_struts_is_a_wall(void **state) {
    Settings settings = fine_clay();
    assert_int_equal(
        reading_of(*state, shape_solid(*state, cage, NULL, (Box){{-46, -46.1, -2.1}, {46, 46, 63}}, 3), &settings),
        READ_AS_WALL);
}

static void compact_solids_are_bodies_though_few_beads_thick(void **state) {
    Settings settings = clay_rig();
    const Mesh models[] = {
        LATHE(*state, {0, 0}, {15, 0}, {15, 30}, {0, 30}),           // 5 beads across
        LATHE(*state, {0, 0}, {40, 0}, {40, 5}, {0, 5}),             // a low dish
        LATHE(*state, {8, 0}, {30, 0}, {40, 40}, {8, 40}, {8, 0}),   // bored
        box_mesh(*state, (Vec3){80, 14, 20}),                        // a fin
        LATHE(*state, {0, 0}, {50, 0}, {50, 10}, {25, 12}, {0, 13}), // a low dome
        LATHE(*state, {50, 0}, {50, 5}, {9, 5}, {9, 25}, {0, 25}),   // a ledge with no floor under it
    };
    for (int i = 0; i < COUNT_OF(models); i++) assert_int_equal(reading_of(*state, models[i], &settings), READ_AS_BODY);
    assert_string_equal(last_code(*state), "read_as_body");
}

static void pot_thicker_than_the_limit_is_a_body_with_a_warning(void **state) {
    Settings settings = fine_clay();
    settings.thickest_wall = 1.5;
    assert_int_equal(reading_of(*state, cup(*state, 9, 6), &settings), READ_AS_BODY);
    assert_string_equal(last_code(*state), "thick_wall");
}

static void setting_overrules_the_reading(void **state) {
    Settings settings = fine_clay();
    settings.read_solids = SOLIDS_BODY;
    Mesh pot = cup(*state, 6, 3), post = LATHE(*state, {0, 0}, {20, 0}, {20, 4}, {0, 4});
    Elements elements = beads_of(*state, &pot, &settings);
    assert_one_circle(&elements, 10, 40, FACET_MM);
    settings.read_solids = SOLIDS_WALL;
    elements = beads_of(*state, &post, &settings);
    assert_filled(&elements, 2, 0, 20);
}

static void each_part_of_a_mixed_model_has_its_own_reading_and_base(void **state) {
    Settings settings = fine_clay();
    settings.base_layers = 2;
    Mesh tube = LATHE(*state, {34, 0}, {40, 0}, {40, 9}, {34, 9}, {34, 0}), open = upright_tube(*state, 0, 20, 20, 9);
    Mesh body = LATHE(*state, {0, 0}, {15, 0}, {15, 9}, {0, 9}), model = shape_union(*state, &tube, &open);
    model = shape_union(*state, &model, &body);
    Shell shell = shell_of(*state, &model, &settings);
    assert_int_equal(shell.parts.count, 3);
    assert_int_equal(shell.parts.at[0].reading + shell.parts.at[1].reading + shell.parts.at[2].reading,
                     READ_AS_WALL + READ_AS_SURFACE + READ_AS_BODY);
    Elements elements = beads_of(*state, &model, &settings);
    assert_int_equal(layer_of(&elements, 5).count, 3);
    assert_between(distance_to_layer(&elements, 0, (Vec3){0, 0, 0}), 0, 2);
    assert_between(distance_to_layer(&elements, 0, (Vec3){0, 100, 0}), 0, 2);
    assert_near(distance_to_layer(&elements, 0, (Vec3){25, 0, 0}), 10, 0.6); // the tube has no floor
}

static void missing_triangle_does_not_open_a_wall(void **state) {
    Settings settings = fine_clay();
    Mesh pot = LATHE(*state, {0, 0}, {40, 0}, {40, 9}, {40, 12}, {40, 20}, {34, 20}, {34, 3}, {0, 3});
    int *labels = NEW(((Task *)*state)->arena, int, pot.triangle_count), lost = 0;
    while (fabs(triangle_centre(&pot, lost).z - 10) > 0.1) lost++;
    labels[lost] = -1;
    Mesh flawed = mesh_separate(((Task *)*state)->arena, &pot, labels, 1)->mesh;
    Elements elements = beads_of(*state, &flawed, &settings);
    assert_filled(&elements, 10, 34, 40);
}

static void sealed_cavity_is_the_inside_of_its_shell(void **state) {
    Settings settings = fine_clay();
    Mesh outside = LATHE(*state, {0, 0}, {30, 0}, {30, 20}, {0, 50}),
         cavity = LATHE(*state, {0, 3}, {24, 3}, {24, 19}, {0, 43});
    Mesh model = shape_union(*state, &outside, &cavity);
    Elements elements = beads_of(*state, &model, &settings);
    assert_filled(&elements, 1, 0, 30);
    assert_filled(&elements, 10, 24, 30);
}

// Its section is a figure of eight, which turns over once on the way round.
static Vec3 klein_bottle(double u, double v, const void *data) {
    (void)data;
    double a = 2 * PI * u, b = 2 * PI * v, radius = 30 + 10 * (cos(a / 2) * sin(b) - sin(a / 2) * sin(2 * b));
    return (Vec3){radius * cos(a), radius * sin(a), 13 + 10 * (sin(a / 2) * sin(b) + cos(a / 2) * sin(2 * b))};
}

static void solid_with_no_inside_is_refused_with_a_remedy(void **state) {
    const Task *task = *state;
    Settings settings = fine_clay();
    Mesh model = shape_sheet(task, klein_bottle, NULL, 24, 15);
    Shell shell;
    assert_int_equal(read_shell(task, &model, &settings, &shell), OC_ERROR_UNPRINTABLE);
    assert_non_null(strstr(task->journal->error, "modelled_wall=both"));
    settings.modelled_wall = WALL_BOTH;
    assert_ptr_equal(shell_of(task, &model, &settings).surface.vertices, model.vertices);
}

static void outer_setting_drops_the_inside_of_any_wall(void **state) {
    for (int wall = 4; wall <= 14; wall += 10) {
        Settings settings = clay_rig();
        settings.modelled_wall = WALL_OUTER;
        Mesh model = cup(*state, wall, 3);
        Elements elements = beads_of(*state, &model, &settings);
        assert_one_circle(&elements, 10, 40, FACET_MM);
        assert_int_equal(elements.base_layers, 3);
    }
}

static void both_setting_prints_each_side(void **state) {
    Settings settings = clay_rig();
    settings.modelled_wall = WALL_BOTH;
    Mesh model = cup(*state, 14, 3);
    Elements elements = beads_of(*state, &model, &settings);
    assert_int_equal(layer_of(&elements, 10).closed, 2);
    assert_near(layer_of(&elements, 10).nearest, 26, FACET_MM);
    assert_near(layer_of(&elements, 10).furthest, 40, FACET_MM);
}

static void sheet_of_a_wall_is_its_middle(void **state) {
    Settings settings = clay_rig();
    Mesh model = LATHE(*state, {0, 0}, {24, 0}, {54, 40}, {51, 40}, {18.65, 2}, {0, 2});
    Shell shell;
    assert_ok(*state, read_sheets(*state, &model, &settings, &shell));
    Elements elements = flat_elements(*state, &shell.surface, &settings);
    // Halfway up, the outer side is at 24 + 0.75 z and the inner at 16.95 + 0.851 z.
    assert_one_circle(&elements, 20, (24 + 16.95 + (0.75 + 0.851) * 20.5) / 2, 0.3);
}

// A tube whose wall is 4 mm thick, and whose rim has 24 slits.
static Vec3 slit_tube(double u, double v, const void *data) {
    static const double corners[5][2] = {{32, 0}, {32, 1}, {28, 1}, {28, 0}, {32, 0}};
    const double *corner = corners[(int)round(4 * v)], *depth = data;
    double top = (int)round(u * 192) % 8 ? 30 : 30 - *depth;
    return (Vec3){corner[0] * cos(2 * PI * u), corner[0] * sin(2 * PI * u), corner[1] * top};
}

static void ragged_rim_of_a_sheet_is_levelled_but_deep_slits_are_kept(void **state) {
    Settings settings = clay_rig();
    settings.modelled_wall = WALL_OUTER;
    Mesh ragged = shape_sheet(*state, slit_tube, &(double){3}, 192, 4);
    Elements elements = beads_of(*state, &ragged, &settings);
    assert_one_circle(&elements, 28, 32, 0.3);
    Mesh slit = shape_sheet(*state, slit_tube, &(double){15}, 192, 4);
    elements = beads_of(*state, &slit, &settings);
    assert_int_equal(layer_of(&elements, 28).count, 24);
}

// Eight round posts, 4 mm thick, that two thin rings join well above the bed.
static double limbs(Vec3 p, const void *data) {
    (void)data;
    double radius = hypot(p.x, p.y), aside = radius * sin(remainder(atan2(p.y, p.x), PI / 4));
    double rings = max(fabs(radius - 20) - 2, fabs(fabs(p.z - 43.3) - 14.5) - 0.8);
    return min(rings, max(hypot(radius - 20, aside) - 2.1, fabs(p.z - 29) - 29));
}

static void limbs_that_each_stand_on_the_bed_are_a_body(void **state) {
    Settings settings = fine_clay();
    Mesh model = shape_solid(*state, limbs, NULL, (Box){{-24, -24.1, -1.1}, {24, 24, 61}}, 1);
    assert_int_equal(reading_of(*state, model, &settings), READ_AS_BODY);
}

static void lid_with_a_knob_is_a_wall_but_a_vase_on_a_flange_a_body(void **state) {
    Settings settings = fine_clay();
    Mesh lid = LATHE(*state, {0, 0}, {45, 0}, {45, 5}, {8, 5}, {8, 25}, {0, 25});
    Mesh vase = LATHE(*state, {0, 0}, {45, 0}, {45, 5}, {25, 5}, {25, 80}, {0, 80});
    assert_int_equal(reading_of(*state, lid, &settings), READ_AS_WALL);
    assert_int_equal(reading_of(*state, vase, &settings), READ_AS_BODY);
}

static void notice_tells_of_a_hollow_that_a_body_loses(void **state) {
    const Task *task = *state;
    Settings settings = fine_clay();
    const Mesh models[] = {LATHE(task, {0, 0}, {40, 0}, {40, 40}, {0, 40}),
                           LATHE(task, {0, 0}, {40, 0}, {40, 40}, {12, 40}, {12, 15}, {0, 15})};
    for (int hollow = 0; hollow < 2; hollow++) {
        assert_int_equal(reading_of(task, models[hollow], &settings), READ_AS_BODY);
        const Notices *notices = &task->journal->notices;
        assert_int_equal(strstr(notices->at[notices->count - 1].message, "left out") != NULL, hollow);
    }
}

static void wall_that_stands_on_its_floor_is_no_raised_floor(void **state) {
    Settings settings = fine_clay();
    Mesh floor = LATHE(*state, {0, 0}, {41, 0}, {41, 4}, {0, 4});
    Mesh wall = LATHE(*state, {33, 3}, {40, 3}, {40, 30}, {33, 30}, {33, 3});
    assert_int_equal(reading_of(*state, shape_union(*state, &floor, &wall), &settings), READ_AS_WALL);
    assert_string_equal(last_code(*state), "read_as_wall");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(hollow_pot_and_panel_are_walls_and_the_notice_says_so),
        TEST(lattice_of_stout_struts_is_a_wall),
        TEST(compact_solids_are_bodies_though_few_beads_thick),
        TEST(pot_thicker_than_the_limit_is_a_body_with_a_warning),
        TEST(setting_overrules_the_reading),
        TEST(each_part_of_a_mixed_model_has_its_own_reading_and_base),
        TEST(missing_triangle_does_not_open_a_wall),
        TEST(sealed_cavity_is_the_inside_of_its_shell),
        TEST(solid_with_no_inside_is_refused_with_a_remedy),
        TEST(outer_setting_drops_the_inside_of_any_wall),
        TEST(both_setting_prints_each_side),
        TEST(sheet_of_a_wall_is_its_middle),
        TEST(ragged_rim_of_a_sheet_is_levelled_but_deep_slits_are_kept),
        TEST(limbs_that_each_stand_on_the_bed_are_a_body),
        TEST(lid_with_a_knob_is_a_wall_but_a_vase_on_a_flange_a_body),
        TEST(notice_tells_of_a_hollow_that_a_body_loses),
        TEST(wall_that_stands_on_its_floor_is_no_raised_floor),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
