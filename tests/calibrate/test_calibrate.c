// The test prints hold what their instructions say that they hold.
#include "calibrate/calibrate.h"
#include "printer/profile.h"
#include "support/harness.h"
#include "support/shell.h"

static Plan planned(const Task *task, const char *test, Settings settings) {
    Plan plan;
    assert_ok(task, plan_calibration(task, test, &settings, &plan));
    return plan;
}

static void every_test_is_one_safe_path_on_every_printer(void **state) {
    static const char *const tests[] = {"flow", "slope", "overhang"};
    for (int i = 0; i < built_in_profile_count; i++)
        for (int k = 0; k < COUNT_OF(tests); k++) {
            Task task = task_trial(*state);
            Settings printer;
            assert_ok(&task, profile_open(&task, built_in_profiles[i].name, &printer));
            Plan plan = planned(&task, tests[k], printer);
            assert_int_equal(plan.replay.paths, 1);
            assert_int_equal(plan.replay.fault_count, 0);
            arena_free(task.arena);
        }
}

static void rungs_are_fed_from_80_to_120_percent(void **state) {
    Plan plan = planned(*state, "flow", clay_rig());
    int rungs = 0;
    for (const Move *move = plan.toolpath.moves.at + 1; move < plan.toolpath.moves.at + plan.toolpath.moves.count;
         move++) {
        if (fabs(move->tip.x - move[-1].tip.x) < 60) continue;
        double rung = (move->tip.y - 185) / 30; // from -2 at the front
        assert_near(move->width * move->thickness, 6 * (1 + 0.1 * rung), 0.06);
        rungs++;
    }
    assert_int_equal(rungs, 5 * 6);
    assert_mentions(plan.instructions, "0.8, 0.9, 1, 1.1 and 1.2");
}

static void steepest_ridge_is_at_the_slope_limit(void **state) {
    Settings rig = clay_rig();
    rig.slope_limit = 40, rig.downhill_lift = 0;
    Plan plan = planned(*state, "slope", rig);
    double steepest = 0;
    for (const Move *move = plan.toolpath.moves.at + 1; move < plan.toolpath.moves.at + plan.toolpath.moves.count;
         move++) {
        double run = flat_distance(move[-1].tip, move->tip);
        if (move->role != OC_ROLE_WALL || run < 1) continue;
        steepest = max(steepest, degrees(atan2(fabs(move->tip.z - move[-1].tip.z), run)));
        assert_between(move->thickness, rig.min_layer_height - 1e-6, rig.max_layer_height);
    }
    assert_near(steepest, 40, 0.5);
    assert_mentions(plan.instructions, "16°, 22°, 28°, 34° and 40°");
}

static void bowl_flares_by_the_sum_of_its_bands(void **state) {
    Plan plan = planned(*state, "overhang", clay_rig());
    assert_near(plan.placement.size.x, 2 * 6 * (4 + 3 * (0.2 + 0.3 + 0.4 + 0.5 + 0.6 + 0.7)), 1e-6);
    assert_near(plan.placement.size.z, 7 * 2 + 6 * 3, 1e-9);
}

static void impossible_tests_are_refused_with_a_remedy(void **state) {
    const Task *task = *state;
    Settings rig = clay_rig();
    Plan plan;
    assert_int_equal(plan_calibration(task, "speed", &rig, &plan), OC_ERROR_USAGE);
    assert_mentions(task->journal->error, "flow, slope or overhang");
    rig.min_layer_height = rig.max_layer_height = 1;
    assert_int_equal(plan_calibration(task, "slope", &rig, &plan), OC_ERROR_UNPRINTABLE);
    assert_mentions(task->journal->error, "max_layer_height");
    rig.bed_x = 100;
    assert_int_equal(plan_calibration(task, "flow", &rig, &plan), OC_ERROR_UNPRINTABLE);
    assert_mentions(task->journal->error, "does not fit");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_test_is_one_safe_path_on_every_printer), TEST(rungs_are_fed_from_80_to_120_percent),
        TEST(steepest_ridge_is_at_the_slope_limit),         TEST(bowl_flares_by_the_sum_of_its_bands),
        TEST(impossible_tests_are_refused_with_a_remedy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
