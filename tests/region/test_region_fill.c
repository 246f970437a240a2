// Filling a region with one line of beads of varying width.
#include "areas.h"

#include "geometry/delaunay.h"

static void wall_takes_the_nearest_whole_number_of_beads(void **state) {
    const double thicknesses[] = {0.7, 1.4, 1.6, 2.4, 2.6, 3.3, 4.2, 5, 6.8};
    for (int i = 0; i < COUNT_OF(thicknesses); i++) {
        Polygons ring = ring_area(*state, 15, thicknesses[i]);
        Element line = filled(*state, &ring, unit_style());
        assert_true(line.closed);
        assert_int_equal(beads_crossing(&line, -0.3, 0, 15), (int)round(thicknesses[i]));
        assert_near(laid_area(&line) / polygons_area(&ring), 1, 0.01);
        assert_near(15 - distance_to(&line, 15, 0) + width_near(&line, 15, 0) / 2, 15, 0.02);
        assert_int_equal(self_crossings(&line), 0);
    }
}

static void wall_thinner_than_the_nozzle_gets_its_narrowest_bead(void **state) {
    Polygons ring = ring_area(*state, 15, 0.1);
    Element line = filled(*state, &ring, unit_style());
    assert_near(line.length, 2 * PI * 14.95, 0.1);
    assert_near(laid_area(&line) / line.length, 0.85 * 0.7, 1e-3);
}

static void single_bead_follows_a_changing_thickness(void **state) {
    Polygons area = {0};
    add_circle(*state, &area, 0, 0, 15);
    add_circle(*state, &area, 0.3, 0, -14);
    Element line = filled(*state, &area, unit_style());
    assert_near(width_near(&line, 15, 0), 0.7, 0.03);
    assert_near(width_near(&line, -15, 0), 1.3, 0.04);
    assert_near(distance_to(&line, -15, 0), 0.65, 0.03);
}

static void outer_corners_stay_sharp(void **state) {
    for (int beads = 1; beads <= 4; beads++) {
        Polygons tube = {0};
        add_box(*state, &tube, 0, 0, 20, 20);
        add_box(*state, &tube, beads, beads, 2 * beads - 20, 20 - 2 * beads);
        Element line = filled(*state, &tube, unit_style());
        double width = width_near(&line, 0, 0);
        assert_near(distance_to(&line, 0, 0), width / sqrt(2), 0.02);
        assert_between(width, 1, 1.3);
    }
}

static void unbranched_strip_is_one_segment(void **state) {
    Polygons strip = {0};
    add_box(*state, &strip, 0, 0, 20, 1);
    add_box(*state, &strip, 19, 0, 1, 10);
    RegionStyle style = unit_style();
    Element line = filled(*state, &strip, style);
    assert_false(line.closed);
    assert_between(line.length, 28, 29);
    style.closed = true;
    line = filled(*state, &strip, style);
    assert_true(line.closed);
    assert_near(laid_area(&line), 29, 0.6);
}

static void branch_of_a_thin_wall_is_laid_out_and_back(void **state) {
    Polygons finned = ring_area(*state, 10, 1);
    add_box(*state, &finned, -0.5, -18, 1, 8.5);
    Element line = filled(*state, &finned, unit_style());
    assert_true(line.closed);
    assert_int_equal(beads_crossing(&line, 0.1, 0, 10), 1);
    assert_int_equal(beads_crossing(&line, -14, -1, 1), 2);
    assert_near(width_near(&line, 0.25, -14), 0.5, 0.02);
}

static void floor_with_holes_is_covered_once(void **state) {
    Polygons floor = {0};
    add_box(*state, &floor, 0, 0, 30, 22);
    add_circle(*state, &floor, 9, 9, -3);
    add_circle(*state, &floor, 21, 14, -2);
    Element line = filled(*state, &floor, unit_style());
    assert_near(laid_area(&line) / polygons_area(&floor), 1, 0.03);
    assert_between(worst_void(&floor, &line), 0, 0.5);
    assert_near(distance_to(&line, 9, 9), 3.5, 0.15);
}

// Concentric rings joined by U-turns would turn back twice for each ring.
static void round_floor_is_a_fermat_spiral(void **state) {
    Polygons disc = {0};
    add_circle(*state, &disc, 0, 0, 20);
    Element line = filled(*state, &disc, unit_style());
    int reversals = 0, heading = 1;
    for (int i = 0; i + 1 < line.count; i++) {
        double around = vec_cross(line.points[i].tip, line.points[i + 1].tip).z;
        double radius = hypot(line.points[i].tip.x, line.points[i].tip.y);
        if (radius > 6 && radius < 17 && around * heading < -0.5 * radius) reversals++, heading = -heading;
    }
    assert_between(reversals, 1, 2);
    assert_near(laid_area(&line) / polygons_area(&disc), 1, 0.01);
    assert_int_equal(self_crossings(&line), 0);
}

static void outer_bead_comes_first_and_has_one_joint(void **state) {
    Polygons tray = {0};
    add_box(*state, &tray, 0, 0, 42, 42);
    for (int i = 0; i < 25; i++) add_box(*state, &tray, 2 + 8 * (i % 5), 2 + 8 * (i - i % 5) / 5.0, -6, 6);
    Element line = filled(*state, &tray, unit_style());
    int outer = 0;
    while (line.points[outer].role == OC_ROLE_WALL) outer++;
    assert_near(line.arc[outer], 4 * 41, 2);
    assert_between(flat_distance(line.points[0].tip, line.points[outer].tip), 0, 0.4);
    for (int i = outer; i + 1 < line.count; i++) assert_int_equal(line.points[i].role, OC_ROLE_FILL);
}

static void dot_gets_a_bead_and_a_speck_none(void **state) {
    Polygons dot = {0}, speck = {0};
    add_box(*state, &dot, 0, 0, 1, 1);
    add_box(*state, &speck, 0, 0, 2, 0.1);
    RegionStyle style = unit_style();
    Element line = filled(*state, &dot, style);
    assert_near(laid_area(&line), 1, 0.1);
    assert_int_equal(region_fill(*state, &speck, &style).count, 0);
}

// Tangles, boxes that touch at corners, rough walls and needles.
static Polygons rough_area(const Task *task, uint64_t *seed, int kind) {
    Polygons area = {0};
    Vec3 points[120];
    if (kind == 0) {
        for (int i = 0; i < 9; i++) points[i] = (Vec3){random_between(seed, 0, 20), random_between(seed, 0, 20), 0};
        add_polygon(task, &area, points, 9);
    }
    for (int i = 0; i < 12 && kind == 1; i++) {
        double x = floor(random_between(seed, 0, 12)), y = floor(random_between(seed, 0, 12));
        double width = ceil(random_between(seed, 0, 6));
        add_box(task, &area, x, y, width, ceil(random_between(seed, 0, 6)));
    }
    for (int side = 1; side >= -1 && kind >= 2; side -= 2) {
        double radius = side > 0 ? 10 : random_between(seed, 5, 9.9);
        for (int i = 0; i < 120; i++) {
            double needle = kind == 3 && side > 0 && i % 20 == 0 ? 5 : 0, r = radius + random_between(seed, -0.1, 0.1);
            double angle = side * PI / 60 * (i + (kind == 3 ? (i % 20 == 1 ? -0.99 : i % 20 == 19 ? 0.99 : 0) : 0));
            points[i] = (Vec3){(r + needle) * cos(angle), (r + needle) * sin(angle), 0};
        }
        add_polygon(task, &area, points, 120);
    }
    return area;
}

static void rough_regions_keep_their_beads_and_their_volume(void **state) {
    const Task *task = *state;
    RegionStyle style = unit_style();
    uint64_t seed = 11;
    for (int trial = 0; trial < 80; trial++) {
        Polygons area = rough_area(task, &seed, trial % 4);
        Regions regions = polygons_regions(task->arena, &area);
        for (const Polygons *region = regions.at; region < regions.at + regions.count; region++) {
            if (polygons_area(region) < 20) continue;
            Polygons grown = polygons_offset(task->arena, region, 0.5, 0.01);
            RegionLines lines = region_fill(task, region, &style);
            double laid = 0, length = 0;
            for (int i = 0; i < region->count; i++) length += polygon_length(&region->at[i]);
            for (const Element *line = lines.at; line < lines.at + lines.count; line++) {
                laid += laid_area(line);
                for (int i = 0; i < line->count; i += 3) assert_true(polygons_contain(&grown, line->points[i].tip));
            }
            assert_int_equal(lines.count, 1);
            // Thin parts are widened by up to half of the narrowest bead on each side. A ring may be thin all round.
            double widened = length * style.narrowest / (trial % 4 >= 2 ? 2 : 8);
            assert_between(laid, 0.9 * polygons_area(region), 1.12 * polygons_area(region) + widened);
        }
    }
}

static void triangles_tile_outlines_that_touch(void **state) {
    const Task *task = *state;
    Polygons area = {0};
    add_box(task, &area, 0, 0, 10, 10);
    add_box(task, &area, 2, 2, -3, 3);
    add_box(task, &area, 5, 5, -3, 3);
    add_polygon(task, &area, (Vec3[]){{7, 0, 0}, {6, 2, 0}, {8, 2, 0}}, 3);
    Triangulation mesh;
    assert_true(triangulate(task->arena, &area, 0.5, 1, &mesh));
    double sum = 0;
    for (int t = 0; t < mesh.triangle_count; t++) {
        Vec3 corners[3];
        for (int k = 0; k < 3; k++) corners[k] = mesh.points[mesh.corners[3 * t + k]];
        assert_true(polygon_area(&(Polygon){corners, 3}) > 0);
        sum += polygon_area(&(Polygon){corners, 3});
    }
    assert_near(sum, 100 - 9 - 9 - 2, 1e-6);
    for (int v = 0; v < mesh.point_count; v++)
        assert_between(flat_distance(mesh.points[v], mesh.points[mesh.next[v]]), 0.2, 1 + 1e-9);
}

static void regions_match_whatever_points_lie_along_their_sides(void **state) {
    Polygons plain = {0}, divided = {0}, wider = {0};
    add_box(*state, &plain, 0, 0, 10, 10);
    add_polygon(*state, &divided, (Vec3[]){{10, 10, 0}, {0, 10, 0}, {0, 0, 0}, {3, 0, 0}, {10, 0, 0}}, 5);
    add_box(*state, &wider, 0, 0, 10.01, 10);
    assert_true(regions_match(&plain, &divided, 0.001));
    assert_false(regions_match(&plain, &wider, 0.001));
}

// Their outlines meet in sharp inner corners, with necks between them.
static void floor_of_overlapping_discs_and_boxes_is_covered_once(void **state) {
    const Task *task = *state;
    RegionStyle style = unit_style();
    uint64_t seed = 5;
    for (int trial = 0; trial < 18; trial++) {
        Polygons area = {0};
        for (int i = 0; i < 2 + trial % 3; i++) {
            double size = random_between(&seed, 6, 16), x = 13 * cos(2.1 * i), y = 13 * sin(2.1 * i);
            if (trial % 2 && i % 2)
                add_box(task, &area, x - size, y - size, 2 * size, random_between(&seed, 1, 2) * size);
            else
                add_circle(task, &area, x, y, size);
        }
        Regions regions = polygons_regions(task->arena, &area);
        for (const Polygons *region = regions.at; region < regions.at + regions.count; region++) {
            Element line = only_line(region_fill(task, region, &style));
            assert_near(laid_area(&line) / polygons_area(region), 1, 0.04);
            assert_between(worst_void(region, &line), 0, 0.6);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(wall_takes_the_nearest_whole_number_of_beads),
        TEST(wall_thinner_than_the_nozzle_gets_its_narrowest_bead),
        TEST(single_bead_follows_a_changing_thickness),
        TEST(outer_corners_stay_sharp),
        TEST(unbranched_strip_is_one_segment),
        TEST(branch_of_a_thin_wall_is_laid_out_and_back),
        TEST(floor_with_holes_is_covered_once),
        TEST(round_floor_is_a_fermat_spiral),
        TEST(outer_bead_comes_first_and_has_one_joint),
        TEST(dot_gets_a_bead_and_a_speck_none),
        TEST(rough_regions_keep_their_beads_and_their_volume),
        TEST(triangles_tile_outlines_that_touch),
        TEST(regions_match_whatever_points_lie_along_their_sides),
        TEST(floor_of_overlapping_discs_and_boxes_is_covered_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
