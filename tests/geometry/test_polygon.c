// Boolean operations and offsets.
#include "geometry/polygon.h"
#include "support/harness.h"

static Polygons square_at(const Task *task, double x, double side) {
    const Vec3 corners[] = {{x, x, 0}, {x + side, x, 0}, {x + side, x + side, 0}, {x, x + side, 0}};
    Polygons polygons = {0};
    PUSH(task->arena, polygons, (Polygon){COPY(task->arena, Vec3, corners, 4), 4});
    return polygons;
}

static void overlapping_squares_share_their_corner(void **state) {
    const Task *task = *state;
    Polygons a = square_at(task, 0, 10), b = square_at(task, 6, 10);
    Polygons both = polygons_union(task->arena, &a, &b), shared = polygons_intersection(task->arena, &a, &b);
    assert_near(polygons_area(&both), 200 - 16, 1e-6);
    assert_near(polygons_area(&shared), 16, 1e-6);
}

static void an_island_in_a_hole_is_a_region_of_its_own(void **state) {
    const Task *task = *state;
    Polygons outer = square_at(task, 0, 10), hole = square_at(task, 2, 6), island = square_at(task, 4, 2);
    Polygons frame = polygons_difference(task->arena, &outer, &hole),
             all = polygons_union(task->arena, &frame, &island);
    Regions regions = polygons_regions(task->arena, &all);
    assert_int_equal(regions.count, 2);
    assert_near(polygons_area(&regions.at[0]), 64, 1e-6);
    assert_near(polygons_area(&regions.at[1]), 4, 1e-6);
    assert_false(polygons_contain(&all, (Vec3){3, 3, 0}));
    assert_true(polygons_contain(&all, (Vec3){5, 5, 0}));
}

static void an_offset_rounds_or_mitres_its_corners(void **state) {
    const Task *task = *state;
    Polygons a = square_at(task, 0, 10);
    Polygons round = polygons_offset(task->arena, &a, 1, 0.001), sharp = polygons_offset(task->arena, &a, 1, 0);
    assert_near(polygons_area(&round), 140 + PI, 0.01);
    assert_near(polygons_area(&sharp), 144, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(overlapping_squares_share_their_corner),
        TEST(an_island_in_a_hole_is_a_region_of_its_own),
        TEST(an_offset_rounds_or_mitres_its_corners),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
