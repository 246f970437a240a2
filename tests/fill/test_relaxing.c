// What relaxing gains, and what it must leave alone. docs/fills.md quotes the figures that this prints.
#include "shapes.h"
#include "support/beads.h"
#include "support/harness.h"

// A pot with no roof is measured in its base, and any other in its roof.
static Spacing pot_spacing(const Task *task, Pot pot, bool relax) {
    Settings settings = clay_rig();
    settings.relax = relax;
    settings.base_layers = pot.roof < 0;
    Mesh mesh = lobed_pot(task, pot);
    Plan plan = planned(task, &mesh, &settings);
    Beads beads = pot.roof < 0 ? beads_between(task, &plan, 0, 1.01) : beads_between(task, &plan, 3.9, INFINITY);
    assert_int_equal(count_crossings(&beads), 0);
    return measure_spacing(&beads, settings.bead_width);
}

// Returns the sum of the spreads with relaxing over the sum without.
static double spread_ratio(const Task *task, double scale) {
    const Pot pots[] = {{45, 0.35, 2, 4, -1}, {55, 0.3, 3, 4, -1}, {50, 0.2, 2, 4, 3.2}, {55, 0.3, 3, 4, 2.2}};
    double sums[2] = {0, 0};
    for (int i = 0; i < COUNT_OF(pots); i++) {
        Pot pot = pots[i];
        pot.radius *= scale, pot.roof *= scale;
        Spacing before = pot_spacing(task, pot, false), after = pot_spacing(task, pot, true);
        print_message("%s, %d lobes, mean radius %g mm: spread %.3f without, %.3f with\n",
                      pot.roof < 0 ? "base" : "cap", pot.lobes, pot.radius, before.deviation, after.deviation);
        assert_near(after.mean, 1, 0.12);
        sums[0] += before.deviation, sums[1] += after.deviation;
    }
    return sums[1] / sums[0];
}

static void relaxing_halves_the_spread_in_wide_fills(void **state) { assert_between(spread_ratio(*state, 2), 0, 0.48); }

static void relaxing_halves_the_spread_in_narrow_fills(void **state) {
    assert_between(spread_ratio(*state, 1), 0, 0.49);
}

static Vec3 saddle_point(double u, double v, const void *data) {
    (void)data;
    double x = 160 * u - 80, y = 160 * v - 80;
    return (Vec3){x, y, (x * x - y * y) / 700};
}

// Here narrow fills lie between the layers of several paths, and those layers move too.
static void relaxing_halves_the_spread_at_the_borders_of_patches_on_a_saddle(void **state) {
    Mesh saddle = shape_sheet(*state, saddle_point, NULL, 40, 40);
    Settings settings = clay_rig();
    settings.curved_layers = false;
    Spacing spacings[2];
    for (int relax = 0; relax < 2; relax++) {
        settings.relax = relax;
        Plan plan = planned(*state, &saddle, &settings);
        Beads beads = beads_between(*state, &plan, 0, INFINITY);
        assert_true(plan.replay.paths > 1);
        spacings[relax] = measure_spacing(&beads, settings.bead_width);
    }
    print_message("saddle: spread %.3f without, %.3f with\n", spacings[0].deviation, spacings[1].deviation);
    assert_between(spacings[1].deviation / spacings[0].deviation, 0, 0.49);
}

static void assert_same_moves(const Plan *a, const Plan *b) {
    assert_int_equal(a->toolpath.moves.count, b->toolpath.moves.count);
    for (int i = 0; i < a->toolpath.moves.count; i++) {
        const Move *p = &a->toolpath.moves.at[i], *q = &b->toolpath.moves.at[i];
        assert_near(vec_distance(p->tip, q->tip) + fabsf(p->width - q->width), 0, 0);
    }
}

static void plain_wall_is_left_as_it_is(void **state) {
    Mesh pot = lobed_pot(*state, (Pot){40, 0.2, 3, 20, -1});
    Settings settings = clay_rig();
    Plan relaxed = planned(*state, &pot, &settings);
    settings.relax = false;
    Plan plain = planned(*state, &pot, &settings);
    assert_same_moves(&relaxed, &plain);
}

static void result_is_the_same_on_any_number_of_threads(void **state) {
    Mesh pot = lobed_pot(*state, (Pot){50, 0.3, 3, 10, 4});
    Settings settings = clay_rig();
    settings.base_layers = 4;
    Task threaded = *(Task *)*state;
    threaded.threads = 3;
    Plan one = planned(*state, &pot, &settings), three = planned(&threaded, &pot, &settings);
    assert_same_moves(&one, &three);
}

enum { ROOF_ROWS = 10 };
static const double ROOF_RUN = 7.2; // mm for each mm of rise, and so between layers: 1.2 bead widths

static Vec3 shed_point(double u, double v, const void *data) {
    (void)data;
    double row = v * (ROOF_ROWS + 1), radius = 50 * (1 - max(row - 1, 0) / ROOF_ROWS), x = radius * cos(2 * PI * u);
    return (Vec3){x, radius * sin(2 * PI * u), min(row, 1) * (15 + x / ROOF_RUN)};
}

static void layers_a_little_too_far_apart_widen_and_stay_on_the_surface(void **state) {
    Mesh shed = shape_sheet(*state, shed_point, NULL, 96, ROOF_ROWS + 1);
    Settings settings = clay_rig();
    settings.curved_layers = false;
    Plan plan = planned(*state, &shed, &settings);
    Beads beads = beads_between(*state, &plan, 0, INFINITY);
    double length = 0, area = 0;
    for (const Bead *bead = beads.at; bead < beads.at + beads.count; bead++) {
        if (flat_distance(bead->to, (Vec3){235, 185, 0}) > 25 || bead->role != OC_ROLE_WALL) continue;

        assert_near(bead->to.z - 0.5, 15 + (bead->to.x - 235) / ROOF_RUN, 0.15);
        length += flat_distance(bead->from, bead->to), area += flat_distance(bead->from, bead->to) * bead->width;
    }
    assert_near(area / length, ROOF_RUN, 0.25);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(relaxing_halves_the_spread_in_wide_fills),
        TEST(relaxing_halves_the_spread_in_narrow_fills),
        TEST(relaxing_halves_the_spread_at_the_borders_of_patches_on_a_saddle),
        TEST(plain_wall_is_left_as_it_is),
        TEST(result_is_the_same_on_any_number_of_threads),
        TEST(layers_a_little_too_far_apart_widen_and_stay_on_the_surface),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
