// Which beads need support, and what a slice without supports says of them.
#include "shapes.h"
#include "support/prints.h"
#include "support/shell.h"

#include <stdlib.h>
#include <string.h>

// Each layer of it steps out by this share of the clay rig's bead.
static Mesh flaring_bowl(const Task *task, double step) { return plain_tube(task, 40, 40 + 10 * 6 * step, 10); }

static void limit_in_the_profile_decides_what_overhangs(void **state) {
    Mesh bowl = flaring_bowl(*state, 0.4);
    Settings settings = clay_rig();
    settings.overhang_limit = 0.45;
    Plan plan = planned(*state, &bowl, &settings);
    assert_near(plan.supports.overhang_mm, 0, 0);
    assert_false(has_warning(&plan, "overhang"));

    settings.overhang_limit = 0.35;
    plan = planned(*state, &bowl, &settings);
    assert_between(plan.supports.overhang_pct, 60, 92); // all but the lowest turns, which settle on the bed
    assert_int_equal(plan.supports.overhangs.count, 1);
    assert_mentions(warning_text(&plan, "overhang"), "--supports");
}

static void layer_height_that_is_offered_cures_a_leaning_wall(void **state) {
    Mesh bowl = flaring_bowl(*state, 0.7);
    Settings settings = clay_rig();
    Plan plan = planned(*state, &bowl, &settings);
    const char *advice = strstr(warning_text(&plan, "overhang"), "layer_height=");
    assert_non_null(advice);
    settings.layer_height = strtod(advice + strlen("layer_height="), NULL);
    assert_between(settings.layer_height, 0.6, 0.5 / 0.7);
    assert_near(planned(*state, &bowl, &settings).supports.overhang_mm, 0, 0);
}

static void part_that_floats_starts_in_mid_air(void **state) {
    Mesh standing = plain_tube(*state, 20, 20, 30), ring = plain_tube(*state, 20, 20, 10);
    ring = shape_moved(*state, &ring, (Vec3){80, 0, 15});
    Mesh both = shape_union(*state, &standing, &ring);
    Settings settings = clay_rig();
    Plan plan = planned(*state, &both, &settings);
    assert_true(has_warning(&plan, "mid_air"));
    assert_int_equal(plan.supports.overhangs.count, 1);
    const Overhang *overhang = plan.supports.overhangs.at;
    assert_true(overhang->mid_air && !overhang->blocked);
    assert_near(overhang->at.z, 16, 0.01);
    assert_near(flat_distance(overhang->at, on_bed(&plan, 80, 0)), 20, 0.2);
    assert_near(overhang->bead_mm, 2 * PI * 20, 6);
}

// A wall 120 x 40 mm with a window from Z 10 to 30.
static Mesh wall_with_window(const Task *task, double width) {
    double lo = 60 - width / 2, hi = 60 + width / 2;
    const double xs[] = {0, lo, hi, 120}, zs[] = {0, 10, 30, 40};
    Mesh soup = {NEW(task->arena, Vec3, 16), NEW(task->arena, int, 8 * 6), NULL, 16, 0};
    for (int v = 0; v < 16; v++) soup.vertices[v] = (Vec3){xs[v % 4], 0, zs[v / 4]};
    for (int v = 0; v < 11; v++) {
        if (v % 4 == 3 || v == 5) continue;
        const int quad[] = {v, v + 1, v + 5, v, v + 5, v + 4};
        for (int k = 0; k < 6; k++) soup.corners[3 * soup.triangle_count + k] = quad[k];
        soup.triangle_count += 2;
    }
    return mesh_repair(task, &soup);
}

static void top_edge_of_a_window_overhangs_unless_it_can_be_bridged(void **state) {
    Mesh wall = wall_with_window(*state, 60);
    Settings settings = clay_rig();
    settings.curved_layers = false;
    Plan plan = planned(*state, &wall, &settings);
    assert_int_equal(plan.supports.overhangs.count, 1);
    assert_near(plan.supports.overhangs.at[0].at.z, 31, 0.01);
    assert_near(plan.supports.overhang_mm, 60 - 6, 4); // half a bead at each end rests on the jamb
    assert_near(plan.supports.blocked_mm, plan.supports.overhang_mm, 6);
    assert_mentions(warning_text(&plan, "overhang"), "cannot reach");
    assert_false(has_warning(&plan, "support_blocked")); // none was asked for

    settings.supports = settings.partial_supports = true;
    plan = planned(*state, &wall, &settings);
    const char *message = warning_text(&plan, "support_blocked");
    assert_mentions(message, "stand on the model.");
    assert_mentions(message, "--up auto");
    assert_mentions(message, "onecoil split");

    settings.longest_bridge = 10;
    assert_near(planned(*state, &wall, &settings).supports.overhang_mm, 0, 0);
}

static Vec3 leaning_point(double u, double v, const void *data) {
    return (Vec3){15 * cos(2 * PI * u) + *(const double *)data * v, 15 * sin(2 * PI * u), 80 * v};
}

static void tower_that_leans_past_its_foot_may_topple(void **state) {
    Settings settings = clay_rig();
    for (int reach = 30; reach <= 90; reach += 60) {
        Mesh tower = shape_sheet(*state, leaning_point, &(double){reach}, 48, 1);
        Plan plan = planned(*state, &tower, &settings);
        assert_near(plan.supports.lean_mm, max(0, reach / 2.0 - 15 - 3), 3);
        assert_int_equal(has_warning(&plan, "toppling"), reach == 90);
    }
}

// The window is two bead widths wide, so one width of its top edge has nothing beneath it.
static void short_span_is_noted_but_is_no_warning(void **state) {
    Mesh wall = wall_with_window(*state, 12);
    Settings settings = clay_rig();
    settings.curved_layers = false, settings.longest_bridge = 0;
    Plan plan = planned(*state, &wall, &settings);
    assert_near(plan.supports.overhang_mm, 6, 3);
    assert_int_equal(plan.notices.count, 1);
    assert_int_equal(plan.notices.at[0].severity, SEVERITY_INFO);
    assert_near(plan.notices.at[0].place[2], 31, 0.01);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(short_span_is_noted_but_is_no_warning),
        TEST(limit_in_the_profile_decides_what_overhangs),
        TEST(layer_height_that_is_offered_cures_a_leaning_wall),
        TEST(part_that_floats_starts_in_mid_air),
        TEST(top_edge_of_a_window_overhangs_unless_it_can_be_bridged),
        TEST(tower_that_leans_past_its_foot_may_topple),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
