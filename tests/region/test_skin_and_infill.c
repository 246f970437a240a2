// A body's skin, the infill within it, and the spiral of a wall with inner beads.
#include "areas.h"

#include "shapes.h"
#include "support/beads.h"

static Element skin_of(const Task *task, const Polygons *area, RegionStyle style) {
    return only_line(region_skin(task, &area->at[0], &style));
}

static Polygons slit_block(const Task *task, double depth) {
    Polygons block = {0};
    const Vec3 corners[] = {{0, 0, 0},           {20, 0, 0},  {20, 10, 0}, {10.1, 10, 0}, {10.1, 10 - depth, 0},
                            {10, 10 - depth, 0}, {10, 10, 0}, {0, 10, 0}};
    add_polygon(task, &block, corners, COUNT_OF(corners));
    return block;
}

static void slit_becomes_a_rib_of_two_whole_beads(void **state) {
    Polygons block = slit_block(*state, 7);
    Element line = skin_of(*state, &block, unit_style());
    assert_int_equal(beads_crossing(&line, 6, 9.5, 9.6), 1);
    assert_int_equal(beads_crossing(&line, 6, 10.5, 10.6), 1);
    assert_near(width_near(&line, 10, 6), 1, 1e-3);
    assert_near(distance_to(&line, 5, 10), 0, 1e-6);
    assert_int_equal(self_crossings(&line), 0);
}

static void groove_shallower_than_a_bead_stays_as_drawn(void **state) {
    Polygons block = slit_block(*state, 0.6);
    assert_near(skin_of(*state, &block, unit_style()).length, 60 + 1.2, 1e-6);
}

static void knife_edge_holds_one_bead_at_its_tip(void **state) {
    Polygons blade = {0};
    add_polygon(*state, &blade, (Vec3[]){{0, 0, 0}, {2, 40, 0}, {-2, 40, 0}}, 3);
    Element line = skin_of(*state, &blade, unit_style());
    // At Y = 2 the sides are 0.2 apart, so their outer edges are 1.2 apart.
    assert_near(width_near(&line, 1, 2), 0.6, 0.03);
    assert_near(distance_to(&line, 0, 2), 0.3, 0.03);
    assert_near(width_near(&line, 1, 20), 1, 0.03);
}

static RegionStyle with_infill(InfillPattern pattern) {
    RegionStyle style = unit_style();
    style.infill = pattern, style.infill_spacing = 10, style.infill_angle = PI / 2;
    style.infill_box = (Box){{-30, -30, 0}, {30, 30, 0}};
    return style;
}

static void every_pattern_joins_the_skin_at_one_place(void **state) {
    Polygons disc = {0};
    add_circle(*state, &disc, 0, 0, 30);
    for (InfillPattern pattern = INFILL_RIBS; pattern <= INFILL_SPOKES; pattern++) {
        Element line = skin_of(*state, &disc, with_infill(pattern));
        int joints = 0;
        for (int i = 0; i + 1 < line.count; i++)
            joints += line.points[i].role == OC_ROLE_WALL && line.points[i + 1].role != OC_ROLE_WALL;
        assert_true(line.closed);
        assert_int_equal(joints, 1);
        assert_between(worst_void(&disc, &line), 2, 5);
    }
}

static void ribs_keep_their_places_as_the_body_narrows(void **state) {
    for (int radius = 30; radius > 20; radius -= 3) {
        Polygons disc = {0};
        add_circle(*state, &disc, 30 - radius, 0, radius);
        Element line = skin_of(*state, &disc, with_infill(INFILL_RIBS));
        for (int x = -5; x <= 25; x += 10) assert_near(distance_to(&line, x, 5), 0, 1e-3);
    }
}

static void infill_hollows_a_thick_wall_and_leaves_a_thin_one(void **state) {
    Polygons thick = ring_area(*state, 30, 12), thin = ring_area(*state, 30, 4);
    Element hollow = filled(*state, &thick, with_infill(INFILL_SPOKES));
    Element solid = filled(*state, &thin, with_infill(INFILL_SPOKES));
    // Two beads along each face, and 19 spokes of two beads across the 8 mm between.
    assert_near(laid_area(&hollow), 2 * 2 * PI * (29 + 19) + 19 * 2 * 8, 30);
    assert_near(laid_area(&solid) / polygons_area(&thin), 1, 0.01);
}

static void outer_face_of_a_drawn_wall_is_one_even_helix(void **state) {
    const double profile[][2] = {{22, 0}, {40, 0}, {40, 20}, {22, 20}, {22, 0}};
    Mesh tube = shape_lathe(*state, profile, COUNT_OF(profile), 96);
    Settings settings = clay_rig();
    settings.read_solids = 1;
    Plan plan = planned(*state, &tube, &settings);
    Beads beads = beads_between(*state, &plan, 3.01, 18.01);
    assert_int_equal(plan.replay.paths, 1);
    double inner = 0;
    for (const Bead *bead = beads.at; bead < beads.at + beads.count; bead++) {
        double length = flat_distance(bead->from, bead->to), rise = bead->to.z - bead->from.z;
        assert_near(bead->thickness, 1, 0.02);
        if (bead->role == OC_ROLE_WALL)
            assert_near(rise / length, 1 / (2 * PI * 37), 2e-4);
        else
            assert_between(rise, 0, 0.01), inner += length;
    }
    assert_near(inner / 15, 2 * PI * (31 + 25), 20);
}

static double figure(Vec3 p, const void *data) {
    (void)data;
    double body = hypot(hypot(p.x, p.y), 0.6 * (p.z - 10)) - 22;
    double head = vec_distance(p, (Vec3){4, 0, 48}) - 13;
    return max(min(body, head), -p.z);
}

static double wing(Vec3 p, const void *data) {
    (void)data;
    double chord = 1 - p.z / 150;
    return max(hypot(p.x / 5, p.y * (1.3 + p.x / 60)) - 10 * chord, fabs(p.z - 15) - 15);
}

static void infill_adds_no_path_to_a_cylinder_a_wing_or_a_figure(void **state) {
    const Box box = {{-60, -25, -3}, {60, 25, 65}};
    const Mesh models[] = {shape_lathe(*state, (const double[][2]){{0, 0}, {25, 0}, {25, 30}, {0, 30}}, 4, 64),
                           shape_solid(*state, wing, NULL, box, 2.1), shape_solid(*state, figure, NULL, box, 2.1)};
    for (int i = 0; i < COUNT_OF(models); i++) {
        Settings settings = clay_rig();
        settings.bead_width = 1.5, settings.nozzle_diameter = 1.2, settings.infill_spacing = 6;
        Plan plain = planned(*state, &models[i], &settings);
        settings.infill = i == 0 ? INFILL_HONEYCOMB : INFILL_RIBS;
        Plan stiff = planned(*state, &models[i], &settings);
        Beads beads = beads_between(*state, &stiff, 8, 20);
        assert_int_equal(stiff.replay.paths, plain.replay.paths);
        assert_true(beads_length(&beads, OC_ROLE_FILL) > beads_length(&beads, OC_ROLE_WALL) / 2);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(slit_becomes_a_rib_of_two_whole_beads),        TEST(groove_shallower_than_a_bead_stays_as_drawn),
        TEST(knife_edge_holds_one_bead_at_its_tip),         TEST(every_pattern_joins_the_skin_at_one_place),
        TEST(ribs_keep_their_places_as_the_body_narrows),   TEST(infill_hollows_a_thick_wall_and_leaves_a_thin_one),
        TEST(outer_face_of_a_drawn_wall_is_one_even_helix), TEST(infill_adds_no_path_to_a_cylinder_a_wing_or_a_figure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
