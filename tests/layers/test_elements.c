#include "beads/beads.h"
#include "order/plain.h"
#include "support/harness.h"
#include "support/solids.h"

#include <string.h>

static void a_cone_gives_one_anticlockwise_contour_for_each_layer(void **state) {
    Settings rig = clay_rig();
    Mesh cone = upright_tube(*state, 100, 40, 20, 20);
    Elements elements = flat_elements(*state, &cone, &rig);
    assert_int_equal(elements.list.count, 20);
    assert_int_equal(elements.links.count, 19);
    for (int k = 0; k < 20; k++) {
        const Element *contour = &elements.list.at[k];
        assert_true(contour->closed);
        assert_near(contour->length, 2 * PI * (39.5 - k), 0.5);
        assert_near(contour->points[1].tip.z, k + 1, 1e-9);
        assert_near(contour->points[1].lean, sqrt(0.5), 0.01);
        Vec3 a = vec_sub(contour->points[0].tip, (Vec3){100, 100, 0}),
             b = vec_sub(contour->points[1].tip, (Vec3){100, 100, 0});
        assert_true(vec_cross(a, b).z > 0);
    }
}

static void a_flat_sheet_gives_segments_of_two_points(void **state) {
    Settings rig = clay_rig();
    Mesh sheet = upright_sheet(*state, (double[]){0, 50}, (double[]){0, 50}, 10);
    Elements elements = flat_elements(*state, &sheet, &rig);
    assert_int_equal(elements.list.count, 10);
    for (int k = 0; k < 10; k++) {
        assert_false(elements.list.at[k].closed);
        assert_int_equal(elements.list.at[k].count, 2);
        assert_near(elements.list.at[k].length, 50, 1e-9);
    }
}

static void vertices_exactly_on_a_level_do_not_break_the_contour(void **state) {
    Settings rig = clay_rig();
    const double profile[][2] = {{20, 0}, {20, 0.5}, {21, 1.5}, {20, 2.5}, {20, 3.5}};
    Mesh tube = shape_lathe(*state, profile, COUNT_OF(profile), 48);
    Elements elements = flat_elements(*state, &tube, &rig);
    assert_int_equal(elements.list.count, 3); // the rim at 3.5 counts as just below the fourth level
    for (int k = 0; k < 3; k++) assert_true(elements.list.at[k].closed);
}

static void a_wide_ledge_still_links_the_walls_that_it_joins(void **state) {
    Settings rig = clay_rig();
    const double profile[][2] = {{60, 0}, {60, 2}, {20, 2}, {20, 4}};
    Mesh step = shape_lathe(*state, profile, COUNT_OF(profile), 48);
    Elements elements = flat_elements(*state, &step, &rig);
    assert_int_equal(elements.links.count, 3);
    assert_int_equal(elements.links.at[1].upper, 2);
}

static void a_crumb_is_dropped_only_where_other_beads_cover_it(void **state) {
    Settings rig = clay_rig();
    Mesh wall = upright_sheet(*state, (double[]){0, 50}, (double[]){0, 50}, 5);
    Mesh near = upright_sheet(*state, (double[]){51, 52}, (double[]){51, 52}, 5);
    Mesh far = upright_sheet(*state, (double[]){71, 72}, (double[]){71, 72}, 5);
    Mesh with_near = shape_union(*state, &wall, &near), with_far = shape_union(*state, &wall, &far);
    assert_int_equal(flat_elements(*state, &with_near, &rig).list.count, 5);
    assert_int_equal(flat_elements(*state, &with_far, &rig).list.count, 10);
}

static void removing_elements_links_those_around_them(void **state) {
    Settings rig = clay_rig();
    Mesh tube = upright_tube(*state, 100, 20, 20, 4);
    Elements elements = flat_elements(*state, &tube, &rig);
    elements_remove(*state, &elements, (bool[]){false, true, true, false});
    assert_int_equal(elements.links.count, 1);
    assert_int_equal(elements.list.at[elements.links.at[0].upper].layer, 3);
}

static void the_nearest_place_on_a_circle_lies_along_its_radius(void **state) {
    Settings rig = fdm_rig();
    Mesh left = upright_tube(*state, 100, 30, 30, 0.2), right = upright_tube(*state, 165, 20, 20, 0.2);
    Element a = flat_elements(*state, &left, &rig).list.at[0], b = flat_elements(*state, &right, &rig).list.at[0];
    for (int i = 0; i < 50; i++) {
        double radius = 1 + 1.3 * i;
        Nearest nearest = element_nearest(&a, (Vec3){100 + radius * cos(i), 100 + radius * sin(i), 0}, i);
        assert_near(nearest.distance, fabs(radius - 30), 0.04);
    }
    Approach approach = elements_approach(&a, &b, INFINITY, 0);
    assert_near(approach.distance, 15, 0.05);
    assert_near(element_at(&b, approach.arc_b).tip.x, 145, 0.05);
    assert_true(isinf(elements_approach(&a, &b, 14, 0).distance));
}

static void a_model_thinner_than_half_a_layer_is_refused_with_a_remedy(void **state) {
    const Task *task = *state;
    Settings rig = clay_rig();
    Mesh ring = upright_tube(task, 100, 20, 20, 0.4);
    Shell shell = plain_shell(&ring, &rig);
    LayerField field = flat_layers(task, &shell, &rig);
    assert_int_equal(make_beads(task, &field, &rig, &(Elements){0}), OC_ERROR_UNPRINTABLE);
    assert_non_null(strstr(task->journal->error, "--scale"));
}

static void layer_by_layer_order_breaks_once_for_each_layer_of_a_second_tower(void **state) {
    Settings rig = clay_rig();
    Mesh tall = upright_tube(*state, 50, 20, 20, 30), low = upright_tube(*state, 150, 20, 20, 12);
    Mesh both = shape_union(*state, &tall, &low);
    int paths;
    Shell shell = plain_shell(&both, &rig);
    assert_ok(*state, count_layer_by_layer(*state, &shell, &rig, &paths));
    assert_int_equal(paths, 1 + 12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_cone_gives_one_anticlockwise_contour_for_each_layer),
        TEST(a_flat_sheet_gives_segments_of_two_points),
        TEST(vertices_exactly_on_a_level_do_not_break_the_contour),
        TEST(a_wide_ledge_still_links_the_walls_that_it_joins),
        TEST(a_crumb_is_dropped_only_where_other_beads_cover_it),
        TEST(removing_elements_links_those_around_them),
        TEST(the_nearest_place_on_a_circle_lies_along_its_radius),
        TEST(a_model_thinner_than_half_a_layer_is_refused_with_a_remedy),
        TEST(layer_by_layer_order_breaks_once_for_each_layer_of_a_second_tower),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
