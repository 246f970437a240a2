// The comparison of beads and model, on toolpaths that are damaged on purpose.
#include "beads/region/region.h"
#include "shapes.h"
#include "support/harness.h"
#include "support/prints.h"

#include <string.h>

typedef bool (*MoveTest)(const Move *move, Vec3 middle);

static Toolpath without(const Task *task, const Plan *plan, MoveTest is_dropped) {
    Toolpath toolpath = plan->planned;
    toolpath.moves.at = COPY(task->arena, Move, toolpath.moves.at, toolpath.moves.count);
    for (Move *move = toolpath.moves.at + 1; move < toolpath.moves.at + toolpath.moves.count; move++)
        if (is_dropped(move, on_bed(plan, 0, 0))) move->role = OC_ROLE_TRAVEL;
    return toolpath;
}

// Adds a straight bead across the middle, from x = -half to half.
static Toolpath with_bead_across(const Task *task, const Plan *plan, double half, double z, oc_role role) {
    Toolpath toolpath = {.moves = {plan->planned.moves.at, plan->planned.moves.count, 0}};
    const Vec3 up = {0, 0, z};
    PUSH(task->arena, toolpath.moves, (Move){.tip = vec_add(on_bed(plan, -half, 0), up)});
    PUSH(task->arena, toolpath.moves,
         (Move){.tip = vec_add(on_bed(plan, half, 0), up),
                .width = (float)plan->settings.bead_width,
                .thickness = 1,
                .role = role});
    return toolpath;
}

static Settings fine_clay(void) {
    Settings settings = clay_rig();
    settings.bead_width = settings.nozzle_diameter = 2, settings.longest_connection = 2;
    return settings;
}

static Plan whole_plan(const Task *task, const Mesh *model, Settings settings) {
    Plan plan = planned(task, model, &settings);
    assert_int_equal(plan.coverage.left_out.places.count + plan.coverage.added.places.count, 0);
    return plan;
}

static const Notice *last_notice(const Task *task) {
    return &task->journal->notices.at[task->journal->notices.count - 1];
}

static bool is_in_band(const Move *move, Vec3 middle) {
    (void)middle;
    return move->tip.z > 20 && move->tip.z < 40;
}

// A bead reaches 1.5 widths from its middle, and up to a cube more, so 12 to 14 mm of the band count.
static void missing_band_is_found_with_its_size_and_place(void **state) {
    const Task *task = *state;
    Mesh tube = plain_tube(task, 30, 30, 60);
    Plan plan = whole_plan(task, &tube, fine_clay());
    Toolpath damaged = without(task, &plan, is_in_band);
    Coverage coverage;
    assert_int_equal(check_coverage(task, &plan.shell, &damaged, &plan.settings, &coverage), OC_ERROR_UNPRINTABLE);
    assert_string_equal(task->journal->failure.remedies.at[0].changes, "max_loss=100");

    plan.settings.max_loss = 30;
    assert_ok(task, check_coverage(task, &plan.shell, &damaged, &plan.settings, &coverage));
    assert_int_equal(coverage.left_out.places.count, 1);
    assert_between(coverage.left_out.size / (2 * PI * 30), 12, 15);
    assert_near(coverage.left_out_pct, 100 * coverage.left_out.size / (2 * PI * 30 * 60), 0.5);
    assert_string_equal(last_notice(task)->code, "left_out");
    assert_int_equal(last_notice(task)->severity, SEVERITY_WARNING);
    assert_between(last_notice(task)->place[2], 22, 38);
    assert_true(coverage.left_out.points.count > 100);
    for (int i = 0; i < coverage.left_out.points.count; i++) assert_between(coverage.left_out.points.at[i].z, 21, 39);
}

static bool is_in_last_tube(const Move *move, Vec3 first) { return move->tip.x > first.x + 45; }

static void part_that_vanishes_counts_by_its_share(void **state) {
    Mesh tubes = row_of_tubes(*state, 3, 8, 30, 10);
    Plan plan = whole_plan(*state, &tubes, fine_clay());
    Toolpath damaged = without(*state, &plan, is_in_last_tube);
    assert_near(measure_coverage(*state, &plan.shell, &damaged, &plan.settings).left_out_pct, 100.0 / 3, 1);
}

// Its wall is 14 thick, and its floor has a drain hole 20 across.
static Mesh thick_planter(const Task *task) {
    const double profile[][2] = {{10, 0}, {40, 0}, {40, 40}, {26, 40}, {26, 4}, {10, 4}, {10, 0}};
    return shape_lathe(task, profile, COUNT_OF(profile), 48);
}

static bool is_in_core(const Move *move, Vec3 middle) {
    return move->tip.z > 4 && fabs(flat_distance(move->tip, middle) - 33) < 5;
}

static void hollow_in_a_drawn_wall_and_bead_over_its_drain_are_found(void **state) {
    const Task *task = *state;
    Mesh planter = thick_planter(task);
    Settings settings = fine_clay();
    settings.read_solids = SOLIDS_WALL;
    Plan plan = whole_plan(task, &planter, settings);
    Toolpath hollow = without(task, &plan, is_in_core), plugged = with_bead_across(task, &plan, 20, 1, OC_ROLE_BASE);
    Coverage coverage = measure_coverage(task, &plan.shell, &hollow, &settings);
    assert_true(coverage.left_out_pct > 5);
    assert_near(flat_distance(coverage.left_out.places.at[0].at, on_bed(&plan, 0, 0)), 33, 4);

    assert_ok(task, check_coverage(task, &plan.shell, &plugged, &settings, &coverage));
    assert_near(coverage.added.size, 20 - 2 * 3.5, 3);
    assert_string_equal(last_notice(task)->code, "added_material");
    assert_near(flat_distance(coverage.added.places.at[0].at, on_bed(&plan, 0, 0)), 0, 3);
}

static void body_may_have_a_mouth_a_base_and_infill_but_no_lid_or_gap(void **state) {
    const Task *task = *state;
    const double profile[][2] = {{0, 0}, {30, 0}, {30, 60}, {0, 60}};
    Mesh body = shape_lathe(task, profile, COUNT_OF(profile), 48);
    Settings settings = fine_clay();
    settings.base_layers = 2;
    Plan plan = whole_plan(task, &body, settings);
    Toolpath ribbed = with_bead_across(task, &plan, 30, 30, OC_ROLE_FILL), cut = without(task, &plan, is_in_band);
    Toolpath spiked = with_bead_across(task, &plan, 60, 30, OC_ROLE_FILL);
    assert_near(measure_coverage(task, &plan.shell, &ribbed, &settings).added.size, 0, 0);
    Toolpath lidded = with_bead_across(task, &plan, 30, 60, OC_ROLE_FILL);
    assert_near(measure_coverage(task, &plan.shell, &lidded, &settings).added.size, 60 - 2 * 3.5, 4);
    assert_int_equal(measure_coverage(task, &plan.shell, &spiked, &settings).added.places.count, 2);
    assert_between(measure_coverage(task, &plan.shell, &cut, &settings).left_out_pct, 20, 25);
}

static void wall_that_is_printed_by_its_outer_side_is_held_to_that(void **state) {
    const double profile[][2] = {{27, 0}, {30, 0}, {30, 60}, {27, 60}, {27, 0}};
    Mesh sleeve = shape_lathe(*state, profile, COUNT_OF(profile), 48);
    Settings settings = fine_clay();
    settings.modelled_wall = WALL_OUTER;
    Plan plan = whole_plan(*state, &sleeve, settings);
    Toolpath cut = without(*state, &plan, is_in_band);
    assert_between(measure_coverage(*state, &plan.shell, &cut, &settings).left_out_pct, 19, 25);
}

static void level_flange_at_the_very_top_is_noted(void **state) {
    const double profile[][2] = {{20, 0}, {20, 10}, {40, 10}};
    Mesh hat = shape_lathe(*state, profile, COUNT_OF(profile), 48);
    Plan plan = whole_plan(*state, &hat, fine_clay());
    assert_between(plan.coverage.open_lid.size, PI * (40 * 40 - 24.5 * 24.5), PI * (40 * 40 - 22 * 22));
    assert_string_equal(plan.notices.at[plan.notices.count - 1].code, "lid_left_open");
}

static void gaps_that_the_user_asks_for_are_told_but_not_refused(void **state) {
    const double profile[][2] = {{60, 0}, {60, 5}, {10, 6}, {10, 12}};
    Mesh hat = shape_lathe(*state, profile, COUNT_OF(profile), 48);
    Settings settings = fine_clay();
    settings.fill_slopes = false;
    Plan plan = planned(*state, &hat, &settings);
    assert_true(plan.coverage.left_out_pct > 50);
    assert_non_null(strstr(warning_text(&plan, "left_out"), "fill_slopes"));
}

static void dense_infill_in_a_round_body_is_not_added_material(void **state) {
    double profile[19][2] = {{0, 0}};
    for (int i = 1; i < 18; i++)
        profile[i][0] = 40 * sin(0.5 + i / 8.0), profile[i][1] = 50 * (cos(0.625) - cos(0.5 + i / 8.0));
    profile[18][1] = profile[17][1];
    Mesh egg = shape_lathe(*state, (const double(*)[2])profile, COUNT_OF(profile), 64);
    Settings settings = fine_clay();
    settings.infill = INFILL_GRID, settings.infill_spacing = 6, settings.layer_height = 2;
    assert_near(whole_plan(*state, &egg, settings).coverage.added.size, 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(missing_band_is_found_with_its_size_and_place),
        TEST(part_that_vanishes_counts_by_its_share),
        TEST(hollow_in_a_drawn_wall_and_bead_over_its_drain_are_found),
        TEST(body_may_have_a_mouth_a_base_and_infill_but_no_lid_or_gap),
        TEST(wall_that_is_printed_by_its_outer_side_is_held_to_that),
        TEST(level_flange_at_the_very_top_is_noted),
        TEST(gaps_that_the_user_asks_for_are_told_but_not_refused),
        TEST(dense_infill_in_a_round_body_is_not_added_material),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
