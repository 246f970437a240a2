// Bases, and the flat fill that they are made of.
#include "beads/fill/flat.h"
#include "shapes.h"
#include "support/beads.h"
#include "support/harness.h"
#include "support/solids.h"

static Settings with_base(int layers) {
    Settings settings = clay_rig();
    settings.base_layers = layers;
    return settings;
}

static Plan pot_in_one_path(const Task *task, Pot pot, int base_layers) {
    Mesh mesh = lobed_pot(task, pot);
    Settings settings = with_base(base_layers);
    Plan plan = planned(task, &mesh, &settings);
    assert_int_equal(plan.replay.paths, 1);
    return plan;
}

static Beads layer_beads(const Task *task, const Plan *plan, int layer) {
    return beads_between(task, plan, layer + 0.99, layer + 1.01);
}

// The outermost bead is centred on the outline, so half of it lies outside.
static void assert_fills(const Beads *beads, double area, double perimeter) {
    assert_near(beads_volume(beads) / (area + 3 * perimeter), 1, 0.03);
    assert_int_equal(count_crossings(beads), 0);
    assert_between(measure_spacing(beads, 6).closest, 0.3, 1.1);
}

static void round_base_and_wall_are_one_path(void **state) {
    Plan plan = pot_in_one_path(*state, (Pot){40, 0, 0, 12, -1}, 3);
    for (int layer = 0; layer < 3; layer++) {
        Beads beads = layer_beads(*state, &plan, layer);
        assert_fills(&beads, PI * 40 * 40, 2 * PI * 40);
        assert_between(worst_miss(&beads, &plan.settings, 0, 40), 0, 0.8 * 6);
    }
    Beads above = beads_between(*state, &plan, 3.01, INFINITY);
    assert_near(beads_length(&above, OC_ROLE_BASE), 0, 0);
}

static void dumbbell_base_and_wall_are_one_path(void **state) {
    Plan plan = pot_in_one_path(*state, (Pot){45, 0.6, 2, 8, -1}, 2);
    for (int layer = 0; layer < 2; layer++) {
        Beads beads = layer_beads(*state, &plan, layer);
        assert_fills(&beads, PI * 45 * 45 * (1 + 0.6 * 0.6 / 2), beads_length(&beads, OC_ROLE_WALL));
    }
}

static void base_of_a_bored_body_keeps_its_hole(void **state) {
    const double profile[][2] = {{55, 0}, {55, 10}, {22, 10}, {22, 0}, {55, 0}};
    Mesh ring = shape_lathe(*state, profile, COUNT_OF(profile), 96);
    Settings settings = with_base(2);
    Plan plan = planned(*state, &ring, &settings);
    assert_int_equal(plan.replay.paths, 1); // the bore of a body gets no wall
    for (int layer = 0; layer < 2; layer++) {
        Beads beads = layer_beads(*state, &plan, layer);
        assert_fills(&beads, PI * (55 * 55 - 22 * 22), 2 * PI * (55 + 22));
        assert_between(worst_miss(&beads, &settings, 22, 55), 0, 0.8 * 6);
        assert_near(distance_to_beads(&beads, (Vec3){235, 185, 0}), 22, 0.2);
    }
}

static void each_foot_gets_a_base_of_its_own(void **state) {
    Mesh left = upright_tube(*state, 0, 20, 20, 8), right = upright_tube(*state, 80, 30, 30, 8);
    Mesh both = shape_union(*state, &left, &right);
    Settings settings = with_base(2);
    Plan plan = planned(*state, &both, &settings);
    assert_int_equal(plan.replay.paths, 2);
    Beads beads = layer_beads(*state, &plan, 0);
    assert_fills(&beads, PI * (20 * 20 + 30 * 30), 2 * PI * (20 + 30));
}

static void base_leaves_no_bulge_in_the_wall_of_a_cup_ten_and_a_half_layers_tall(void **state) {
    enum { SECTORS = 12 };
    Plan plan = pot_in_one_path(*state, (Pot){40, 0, 0, 10.5, -1}, 2);
    Beads beads = beads_between(*state, &plan, 0, INFINITY);
    double volumes[SECTORS] = {0}, tops[SECTORS] = {0};
    for (const Bead *bead = beads.at; bead < beads.at + beads.count; bead++) {
        Vec3 out = vec_sub(vec_mix(bead->from, bead->to, 0.5), (Vec3){235, 185, 0});
        if (hypot(out.x, out.y) < 38) continue;
        int sector = (int)((atan2(out.y, out.x) / (2 * PI) + 1) * SECTORS) % SECTORS;
        volumes[sector] += flat_distance(bead->from, bead->to) * bead->width * bead->thickness;
        tops[sector] = max(tops[sector], bead->to.z);
    }
    assert_near(tops[0], 10.5, 0.51);
    for (int sector = 0; sector < SECTORS; sector++) {
        assert_near(tops[sector], tops[0], 1e-6);
        assert_near(volumes[sector] / (2 * PI * 40 / SECTORS * 6 * tops[0]), 1, 0.06);
    }
}

static double share_stacked(const Beads *lower, const Beads *upper) {
    double stacked = 0;
    for (const Bead *bead = upper->at; bead < upper->at + upper->count; bead++)
        if (bead->role == OC_ROLE_BASE && distance_to_beads(lower, bead->to) < 0.05 * 6)
            stacked += flat_distance(bead->from, bead->to);
    return stacked / beads_length(upper, OC_ROLE_BASE);
}

static void base_layers_do_not_stack_their_grooves(void **state) {
    const double profile[][2] = {{55, 0}, {55, 20}, {22, 20}, {22, 0}, {55, 0}};
    const Mesh models[] = {lobed_pot(*state, (Pot){60, 0, 0, 6, -1}), shape_lathe(*state, profile, 5, 96)};
    Settings settings = with_base(3);
    for (int i = 0; i < COUNT_OF(models); i++) {
        Plan plan = planned(*state, &models[i], &settings);
        for (int layer = 1; layer < 3; layer++) {
            Beads lower = layer_beads(*state, &plan, layer - 1), upper = layer_beads(*state, &plan, layer);
            assert_between(share_stacked(&lower, &upper), 0, 0.1); // which unrelated lines would give
        }
    }
}

static void floor_of_a_solid_is_printed_only_as_a_base(void **state) {
    const double profile[][2] = {{0, 0}, {30, 0}, {30, 20}, {0, 20}};
    Mesh solid = shape_lathe(*state, profile, COUNT_OF(profile), 96);
    for (int layers = 0; layers < 2; layers++) {
        Settings settings = with_base(layers);
        Plan plan = planned(*state, &solid, &settings);
        Beads beads = beads_between(*state, &plan, 0, INFINITY);
        assert_near(beads_volume(&beads), 2 * PI * 30 * 6 * 20 + layers * PI * 27 * 27, 250);
    }
}

static void base_leaves_room_for_a_thick_wall(void **state) {
    Mesh cup = lobed_pot(*state, (Pot){50, 0, 0, 6, -1});
    Settings settings = with_base(1);
    settings.wall_beads = 3;
    Plan plan = planned(*state, &cup, &settings);
    Beads beads = layer_beads(*state, &plan, 0);
    assert_near(beads_volume(&beads) / (PI * 59 * 59), 1, 0.04);
}

static void open_foot_gets_a_warning_and_no_base(void **state) {
    Mesh sheet = upright_sheet(*state, (double[]){0, 80}, (double[]){0, 80}, 10);
    Settings settings = with_base(2);
    Plan plan = planned(*state, &sheet, &settings);
    Beads beads = beads_between(*state, &plan, 0, INFINITY);
    assert_true(has_warning(&plan, "open_base"));
    assert_near(beads_length(&beads, OC_ROLE_BASE), 0, 0);
}

static Element square_outline(const Task *task, double x, double half_side, double rise) {
    Element outline = {NEW(task->arena, BeadPoint, 5), 5, .closed = true};
    for (int i = 0; i < 5; i++) {
        double across = i % 4 == 1 || i % 4 == 2 ? half_side : -half_side, along = i % 4 >= 2 ? half_side : -half_side;
        outline.points[i] = (BeadPoint){{x + across, along, 2 + rise * across}, 1, 2, 0, OC_ROLE_WALL};
    }
    element_measure(task->arena, &outline);
    return outline;
}

static void flat_fill_gives_one_tour_to_each_piece_and_island(void **state) {
    Element outlines[] = {square_outline(*state, 0, 20, 0), square_outline(*state, 0, 40, 0),
                          square_outline(*state, 0, 10, 0), square_outline(*state, 100, 10, 0)};
    const int *owners = fill_flat(*state, outlines, 4, (FlatFill){2, 0, 0.01, OC_ROLE_SUPPORT, 0});
    assert_memory_equal(owners, ((int[]){1, 1, 2, 3}), 4 * sizeof(int));
    assert_true(outlines[1].closed && outlines[2].closed && outlines[3].closed);
    assert_near(2 * outlines[1].length / (82 * 82 - 38 * 38), 1, 0.1);
    assert_near(2 * outlines[2].length / (22 * 22), 1, 0.15);
}

static void flat_fill_follows_an_outline_that_is_not_level(void **state) {
    Element outline = square_outline(*state, 0, 20, 0.05);
    fill_flat(*state, &outline, 1, (FlatFill){2, 0, 0.01, OC_ROLE_BASE, 0});
    assert_true(outline.count > 20);
    for (int i = 0; i < outline.count; i++)
        assert_near(outline.points[i].tip.z, 2 + 0.05 * outline.points[i].tip.x, 0.2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(round_base_and_wall_are_one_path),
        TEST(dumbbell_base_and_wall_are_one_path),
        TEST(base_of_a_bored_body_keeps_its_hole),
        TEST(each_foot_gets_a_base_of_its_own),
        TEST(base_leaves_no_bulge_in_the_wall_of_a_cup_ten_and_a_half_layers_tall),
        TEST(base_layers_do_not_stack_their_grooves),
        TEST(floor_of_a_solid_is_printed_only_as_a_base),
        TEST(base_leaves_room_for_a_thick_wall),
        TEST(open_foot_gets_a_warning_and_no_base),
        TEST(flat_fill_gives_one_tour_to_each_piece_and_island),
        TEST(flat_fill_follows_an_outline_that_is_not_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
