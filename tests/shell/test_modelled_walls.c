// The surface that is chosen for solids with and without a modelled wall.
#include "shell/shell.h"
#include "support/beads.h"
#include "support/harness.h"
#include "support/solids.h"

#define LATHE(task, ...)                                                                                               \
    shape_lathe(task, (const double[][2]){__VA_ARGS__}, COUNT_OF(((const double[][2]){__VA_ARGS__})), SIDES)

enum { SIDES = 48 };

static const double FACET_MM = 0.12; // by which a side of these lathes falls short of its circle, at most

static Mesh cup(const Task *task, double wall, double floor) {
    return LATHE(task, {0, 0}, {40, 0}, {40, 50}, {40 - wall, 50}, {40 - wall, floor}, {0, floor});
}

static Mesh chosen(const Task *task, const Mesh *model, Settings *settings) {
    Shell shell;
    assert_ok(task, read_shell(task, model, settings, &shell));
    settings->base_layers = shell.base_layers;
    return shell.surface;
}

typedef struct {
    int count, closed;
    double nearest, furthest; // mm from the Z axis
} Ring;

static Ring layer_of(const Task *task, const Mesh *surface, int layer) {
    Settings settings = clay_rig();
    Elements elements = flat_elements(task, surface, &settings);
    Ring ring = {0, 0, INFINITY, 0};
    for (const Element *element = elements.list.at; element < elements.list.at + elements.list.count; element++) {
        if (element->layer != layer) continue;
        ring.count++;
        ring.closed += element->closed;
        for (int i = 0; i < element->count; i++) {
            double radius = hypot(element->points[i].tip.x, element->points[i].tip.y);
            ring.nearest = min(ring.nearest, radius);
            ring.furthest = max(ring.furthest, radius);
        }
    }
    return ring;
}

static void assert_one_circle(const Task *task, const Mesh *surface, int layer, double radius, double margin) {
    Ring ring = layer_of(task, surface, layer);
    assert_int_equal(ring.count, 1);
    assert_int_equal(ring.closed, 1);
    assert_near(ring.nearest, radius, margin);
    assert_near(ring.furthest, radius, margin);
}

static void thin_wall_becomes_its_middle_from_foot_to_rim(void **state) {
    Settings settings = clay_rig();
    Mesh model = cup(*state, 4, 3), surface = chosen(*state, &model, &settings);
    for (int layer = 0; layer < 50; layer += 7) assert_one_circle(*state, &surface, layer, 38, FACET_MM);
    assert_near(mesh_box(&surface).lo.z, 0, 1e-9);
    assert_near(mesh_box(&surface).hi.z, 50, 1e-9);
}

static void middle_follows_a_wall_that_leans_and_tapers(void **state) {
    Settings settings = clay_rig();
    Mesh model = LATHE(*state, {0, 0}, {24, 0}, {54, 40}, {51, 40}, {18.65, 2}, {0, 2});
    Mesh surface = chosen(*state, &model, &settings);
    // Halfway up, the outer side is at 24 + 0.75 z and the inner at 16.95 + 0.851 z.
    assert_one_circle(*state, &surface, 20, (24 + 16.95 + (0.75 + 0.851) * 20.5) / 2, 0.3);
}

static void modelled_floor_sets_the_base_unless_the_user_has(void **state) {
    Mesh model = cup(*state, 4, 5);
    Settings drawn = clay_rig(), given = clay_rig(), refused = clay_rig();
    given.base_layers = 2;
    refused.modelled_floor = false;
    chosen(*state, &model, &drawn);
    chosen(*state, &model, &given);
    chosen(*state, &model, &refused);
    assert_int_equal(drawn.base_layers, 5);
    assert_int_equal(given.base_layers, 2);
    assert_int_equal(refused.base_layers, 0);
}

static void cup_prints_as_one_path_of_one_wall_and_its_floor(void **state) {
    Settings settings = clay_rig();
    Mesh model = cup(*state, 6, 3);
    Plan plan = planned(*state, &model, &settings);
    assert_int_equal(plan.replay.paths, 1);
    Beads beads = beads_between(*state, &plan, 0, INFINITY);
    double drawn = PI * (40 * 40 * 50 - 34 * 34 * 47);
    assert_near(beads_volume(&beads), drawn, 0.04 * drawn);
}

static void drainage_hole_stays_open(void **state) {
    Settings settings = clay_rig();
    Mesh model = LATHE(*state, {10, 0}, {40, 0}, {40, 20}, {36, 20}, {36, 2}, {10, 2}, {10, 0});
    Plan plan = planned(*state, &model, &settings);
    Beads floor = beads_between(*state, &plan, 0, 2);
    assert_true(beads_length(&floor, OC_ROLE_BASE) > 2 * 2 * PI * 24);
    assert_near(distance_to_beads(&floor, box_centre(mesh_box(&plan.placement.mesh))), 10, 0.5);
}

static void tube_and_footed_bowl_get_no_base(void **state) {
    Settings settings = clay_rig();
    Mesh tube = LATHE(*state, {27, 0}, {33, 0}, {33, 30}, {27, 30}, {27, 0});
    Mesh surface = chosen(*state, &tube, &settings);
    assert_one_circle(*state, &surface, 0, 30, FACET_MM);
    Mesh bowl = LATHE(*state, {0, 6}, {18, 6}, {18, 0}, {22, 0}, {22, 6}, {45, 30}, {48, 60}, {45, 60}, {42, 31},
                      {20, 9}, {0, 9});
    chosen(*state, &bowl, &settings);
    assert_int_equal(settings.base_layers, 0);
}

static void rounded_rim_keeps_its_height_and_does_not_curl(void **state) {
    enum { ARC = 13 };
    double profile[ARC + 3][2] = {{33, 0}};
    for (int i = 0; i < ARC; i++) {
        profile[1 + i][0] = 30 + 3 * cos(PI * i / (ARC - 1));
        profile[1 + i][1] = 27 + 3 * sin(PI * i / (ARC - 1));
    }
    profile[ARC + 1][0] = 27;
    profile[ARC + 2][0] = 33;
    Settings settings = clay_rig();
    Mesh model = shape_lathe(*state, (const double(*)[2])profile, ARC + 3, SIDES);
    Mesh surface = chosen(*state, &model, &settings);
    assert_one_circle(*state, &surface, 29, 30, 0.3);
}

static void thick_part_keeps_both_sides_and_warns(void **state) {
    // The wall is 9 mm thick, the limit, at Z 52.
    Settings settings = clay_rig();
    settings.base_layers = 1;
    Mesh model = LATHE(*state, {0, 0}, {40, 0}, {40, 100}, {37, 100}, {25, 4}, {0, 4});
    Mesh surface = chosen(*state, &model, &settings);
    Ring thick = layer_of(*state, &surface, 19);
    assert_int_equal(thick.closed, 2);
    assert_near(thick.furthest, 40, FACET_MM);
    assert_near(thick.nearest, 25 + 15.5 / 8, FACET_MM);
    assert_int_equal(layer_of(*state, &surface, 47).closed, 2);
    assert_int_equal(layer_of(*state, &surface, 57).count, 1);
    assert_one_circle(*state, &surface, 83, (40 + 25 + 79.5 / 8) / 2, 0.2);
    assert_int_equal(settings.base_layers, 4); // the inner wall stands on the floor
    const Task *task = *state;
    assert_string_equal(task->journal->notices.at[0].code, "thick_wall");
}

static void outer_setting_drops_the_inside_of_any_wall(void **state) {
    for (int wall = 4; wall <= 14; wall += 10) {
        Settings settings = clay_rig();
        settings.modelled_wall = WALL_OUTER;
        Mesh model = cup(*state, wall, 3), surface = chosen(*state, &model, &settings);
        assert_one_circle(*state, &surface, 25, 40, FACET_MM);
    }
}

static void bead_kept_inside_moves_in_by_half_the_wall(void **state) {
    Settings settings = clay_rig();
    settings.bead_position = BEAD_INSIDE;
    settings.wall_beads = 2;
    Mesh cone = LATHE(*state, {0, 0}, {30, 0}, {50, 40}, {0, 40}), surface = chosen(*state, &cone, &settings);
    assert_one_circle(*state, &surface, 0, 30.25 - 6, 0.15);
    assert_one_circle(*state, &surface, 39, 49.75 - 6, 0.15);
    Mesh open = upright_tube(*state, 0, 30, 30, 20);
    assert_ptr_equal(chosen(*state, &open, &settings).vertices, open.vertices);
}

static double star(Vec3 p, const void *data) {
    (void)data;
    double radius = hypot(p.x, p.y), aside = radius * sin(remainder(atan2(p.y, p.x), PI / 3));
    return max(max(-p.z, p.z - 30), min(radius - 25, max(radius - 55, fabs(aside) - 3)));
}

static void solids_without_a_wall_pass_untouched(void **state) {
    const Mesh models[] = {
        LATHE(*state, {0, 0}, {40, 0}, {30, 60}, {0, 60}), // drawn for vase mode
        LATHE(*state, {0, 0}, {4, 0}, {4, 60}, {0, 60}),   // a thin post
        LATHE(*state, {0, 0}, {40, 0}, {40, 5}, {0, 5}),   // a low dish, drawn for vase mode
        shape_solid(*state, star, NULL, (Box){{-60.2, -60.1, -2.3}, {60, 60, 33}}, 3),
        upright_tube(*state, 0, 30, 30, 20),
    };
    for (int i = 0; i < COUNT_OF(models); i++) {
        Settings settings = clay_rig();
        assert_ptr_equal(chosen(*state, &models[i], &settings).vertices, models[i].vertices);
        assert_int_equal(settings.base_layers, 0);
    }
    Settings both = clay_rig();
    both.modelled_wall = WALL_BOTH;
    Mesh walled = cup(*state, 4, 3);
    assert_ptr_equal(chosen(*state, &walled, &both).vertices, walled.vertices);
}

static double slab(Vec3 p, const void *data) {
    (void)data;
    return max(max(-p.z, p.z - 30), max(fabs(p.x) - 40, fabs(p.y - 20) - 2.5));
}

static void thin_slab_becomes_one_open_sheet(void **state) {
    Settings settings = clay_rig();
    Mesh model = shape_solid(*state, slab, NULL, (Box){{-43.1, 14.1, -2.2}, {43, 26, 33}}, 1.5);
    Mesh surface = chosen(*state, &model, &settings);
    Elements elements = flat_elements(*state, &surface, &settings);
    assert_int_equal(elements.list.count, 30);
    for (const Element *element = elements.list.at; element < elements.list.at + 30; element++) {
        assert_false(element->closed);
        assert_near(element_at(element, element->length / 2).tip.y, 20, 0.3);
        // The sampling grid bevels the slab's corners.
        if (element->layer > 2 && element->layer < 25) assert_near(box_size(element->boxes[1]).x, 80, 0.1);
    }
}

static double mug(Vec3 p, const void *data) {
    (void)data;
    double wall = fabs(hypot(p.x, p.y) - 20) - 2;
    double handle = max(21 - p.x, hypot(hypot(p.x - 22, p.z - 22) - 14, p.y) - 4);
    return max(max(-p.z, p.z - 44), min(wall, handle));
}

static void handle_stays_as_drawn(void **state) {
    Settings settings = clay_rig();
    Mesh model = shape_solid(*state, mug, NULL, (Box){{-24.1, -24.2, -2.3}, {42, 24, 47}}, 2);
    Mesh surface = chosen(*state, &model, &settings);
    Ring ring = layer_of(*state, &surface, 22);
    assert_int_equal(ring.count, 2);
    assert_int_equal(ring.closed, 2);
    assert_near(ring.nearest, 20, 0.4);
    assert_near(ring.furthest, 22 + 14 + 4, 0.4);
}

static void sealed_cavity_is_the_inside_of_its_shell(void **state) {
    Settings settings = clay_rig();
    Mesh shell = LATHE(*state, {0, 0}, {30, 0}, {30, 40}, {0, 70});
    Mesh cavity = LATHE(*state, {0, 3}, {26, 3}, {26, 39}, {0, 65});
    Mesh model = shape_union(*state, &shell, &cavity), surface = chosen(*state, &model, &settings);
    assert_one_circle(*state, &surface, 20, 28, FACET_MM);
    assert_int_equal(settings.base_layers, 3);
}

static void each_part_of_a_mixed_model_is_judged_alone(void **state) {
    Settings settings = clay_rig();
    Mesh walled = cup(*state, 4, 3), open = LATHE(*state, {55, 0}, {55, 30});
    Mesh model = shape_union(*state, &walled, &open), surface = chosen(*state, &model, &settings);
    Ring ring = layer_of(*state, &surface, 20);
    assert_int_equal(ring.count, 2);
    assert_near(ring.nearest, 38, FACET_MM);
    assert_near(ring.furthest, 55, FACET_MM);
}

// A tube whose wall is 4 mm thick, and whose rim has 24 slits.
static Vec3 slit_tube(double u, double v, const void *data) {
    static const double corners[5][2] = {{32, 0}, {32, 1}, {28, 1}, {28, 0}, {32, 0}};
    const double *corner = corners[(int)round(4 * v)], *depth = data;
    double top = (int)round(u * 192) % 8 ? 30 : 30 - *depth;
    return (Vec3){corner[0] * cos(2 * PI * u), corner[0] * sin(2 * PI * u), corner[1] * top};
}

static void ragged_rim_is_levelled_but_deep_slits_are_kept(void **state) {
    Settings settings = clay_rig();
    Mesh ragged = shape_sheet(*state, slit_tube, &(double){3}, 192, 4), surface = chosen(*state, &ragged, &settings);
    assert_one_circle(*state, &surface, 28, 30, 0.3);
    Mesh slit = shape_sheet(*state, slit_tube, &(double){15}, 192, 4);
    surface = chosen(*state, &slit, &settings);
    assert_int_equal(layer_of(*state, &surface, 28).count, 24);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(thin_wall_becomes_its_middle_from_foot_to_rim),
        TEST(middle_follows_a_wall_that_leans_and_tapers),
        TEST(modelled_floor_sets_the_base_unless_the_user_has),
        TEST(cup_prints_as_one_path_of_one_wall_and_its_floor),
        TEST(drainage_hole_stays_open),
        TEST(tube_and_footed_bowl_get_no_base),
        TEST(rounded_rim_keeps_its_height_and_does_not_curl),
        TEST(thick_part_keeps_both_sides_and_warns),
        TEST(outer_setting_drops_the_inside_of_any_wall),
        TEST(bead_kept_inside_moves_in_by_half_the_wall),
        TEST(solids_without_a_wall_pass_untouched),
        TEST(thin_slab_becomes_one_open_sheet),
        TEST(handle_stays_as_drawn),
        TEST(sealed_cavity_is_the_inside_of_its_shell),
        TEST(each_part_of_a_mixed_model_is_judged_alone),
        TEST(ragged_rim_is_levelled_but_deep_slits_are_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
