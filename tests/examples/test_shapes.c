// The generated shapes, on which most other tests rest.
#include "gallery.h"
#include "support/harness.h"

static int rim_edges(const Mesh *mesh) {
    int count = 0;
    for (int edge = 0; edge < 3 * mesh->triangle_count; edge++) count += mesh->across[edge] < 0;
    return count;
}

// Vertices less edges plus faces: 2 for a sphere, and 1 less for each rim.
static int euler_characteristic(const Mesh *mesh) {
    return mesh->vertex_count - (3 * mesh->triangle_count + rim_edges(mesh)) / 2 + mesh->triangle_count;
}

static double volume_of(const Mesh *mesh) {
    double volume = 0;
    for (int t = 0; t < mesh->triangle_count; t++)
        volume += vec_dot(corner_point(mesh, 3 * t), triangle_normal(mesh, t));
    return volume / 6;
}

static double ball_distance(Vec3 p, const void *radius) { return vec_length(p) - *(const double *)radius; }

static void solid_ball_is_closed_and_has_its_volume(void **state) {
    const double radius = 10, volume = 4 * PI * 1000 / 3;
    Mesh ball = shape_solid(*state, ball_distance, &radius, (Box){{-12, -12, -12}, {12, 12, 12}}, 1);
    assert_int_equal(rim_edges(&ball), 0);
    assert_between(volume_of(&ball), 0.99 * volume, volume);
}

static void solid_is_cut_open_where_it_leaves_the_box(void **state) {
    const double radius = 10;
    Mesh cap = shape_solid(*state, ball_distance, &radius, (Box){{-12, -12, 6}, {12, 12, 12}}, 0.7);
    assert_int_equal(euler_characteristic(&cap), 1);
    for (int edge = 0; edge < 3 * cap.triangle_count; edge++)
        if (cap.across[edge] < 0) assert_near(flat_distance(corner_point(&cap, edge), (Vec3){0, 0, 0}), 8, 1e-3);
}

static void union_of_two_lathed_pyramids_has_both_volumes(void **state) {
    static const double profile[][2] = {{0, 0}, {10, 0}, {0, 30}};
    Mesh one = shape_lathe(*state, profile, COUNT_OF(profile), 4);
    Mesh other = shape_moved(*state, &one, (Vec3){50, 0, 0});
    Mesh both = shape_union(*state, &one, &other);
    assert_int_equal(rim_edges(&both), 0);
    assert_near(volume_of(&both), 2 * (200.0 * 30 / 3), 1e-6);
}

static void examples_have_the_rims_that_their_names_promise(void **state) {
    static const struct {
        const char *name;
        int rims;
    } cases[] = {{"branching-vase", 4}, {"twisted-vase", 2}, {"crown", 2},    {"screen", 1}, {"lantern", 7},
                 {"dome", 1},           {"cup", 0},          {"dumbbell", 0}, {"figure", 0}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Mesh mesh = gallery_find(cases[i].name)->build(*state, 0.5);
        if (euler_characteristic(&mesh) != 2 - cases[i].rims) fail_msg("%s has other rims", cases[i].name);
    }
}

static void every_example_fits_a_small_clay_printer(void **state) {
    for (int i = 0; i < gallery_count; i++) {
        Mesh mesh = gallery[i].build(*state, 0.3);
        Vec3 size = box_size(mesh_box(&mesh));
        // Clay fails under its own weight only at some size, so the two that show it need a larger printer.
        bool falls = &gallery[i] == gallery_find("wide-bowl") || &gallery[i] == gallery_find("flat-vase");
        assert_between(max(size.x, max(size.y, size.z)), falls ? 200 : 100, falls ? 220 : 140);
    }
}

static void twice_the_fineness_gives_four_times_the_triangles(void **state) {
    const Example *vase = gallery_find("branching-vase");
    assert_near((double)vase->build(*state, 0.8).triangle_count / vase->build(*state, 0.4).triangle_count, 4, 0.3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(solid_ball_is_closed_and_has_its_volume),       TEST(solid_is_cut_open_where_it_leaves_the_box),
        TEST(union_of_two_lathed_pyramids_has_both_volumes), TEST(examples_have_the_rims_that_their_names_promise),
        TEST(every_example_fits_a_small_clay_printer),       TEST(twice_the_fineness_gives_four_times_the_triangles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
