// Curing, allowing for sag, and measuring the clay.
#include "support/beads.h"
#include "support/harness.h"
#include "support/mesh_files.h"
#include "support/walls.h"

#include "calibrate/calibrate.h"
#include "calibrate/fit.h"
#include "collapse/sag.h"
#include "cure/stand.h"
#include "gallery.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double WEIGHT = 1.9 * 9.80665e-3; // kPa for each mm of the rig's clay

static Settings soft_clay(void) {
    Settings settings = bead_rig(6, 2);
    settings.stiffness = 120, settings.stiffness_gain = 1, settings.strength = 4, settings.strength_gain = 0.05;
    return settings;
}

static Plan stood(const Task *task, Plan plan) {
    assert_ok(task, stand_plan(task, &plan));
    return plan;
}

static Plan falls_and_is_cured(const Task *task, const char *example, CureMeans means, FallCause cause) {
    Settings settings = soft_clay();
    settings.layer_height = 2.5;
    Mesh mesh = gallery_find(example)->build(task, 0.4);
    Plan plan = planned(task, &mesh, &settings), before = stood(task, plan);
    assert_int_equal(before.collapse.verdict, COLLAPSE_FALLS);
    assert_int_equal(before.collapse.cause, cause);
    assert_string_equal(before.notices.at[before.notices.count - 1].remedies.at[0].changes, "cure=auto");
    plan.settings.cure = means;
    plan = stood(task, plan);
    assert_false(has_warning(&plan, "collapse"));
    assert_between(plan.collapse.margin, 1.5, 2.2);
    assert_true(plan.replay.collision_mm == 0);
    assert_near(plan.cure.chosen.minutes, plan.estimate.minutes - before.estimate.minutes, 1e-9);
    return plan;
}

static void wide_bowl_yields_and_is_cured_by_drying(void **state) {
    Plan plan = falls_and_is_cured(*state, "wide-bowl", CURE_WAIT, FALL_YIELD);
    assert_true(plan.drying.waits.count > 0 && plan.drying.waits.at[0].height > 15);
    assert_near(plan.cure.chosen.grams, 0, 2);
}

static void flat_vase_buckles_and_is_cured_by_thickening(void **state) {
    assert_true(falls_and_is_cured(*state, "flat-vase", CURE_THICKEN, FALL_BUCKLING).cure.chosen.grams > 100);
}

// The base has no waves and narrower beads, and the wall must still lie on it.
static void wall_on_a_base_is_corrugated_or_thickened_without_overhang(void **state) {
    Settings settings = bead_rig(6, 2);
    settings.base_layers = 2, settings.overhang_limit = 0.3;
    Plan plain = swept_plan(*state, (SweptWall){OUTLINE_SQUARE, 150, 80, .corner = 12}, &settings);
    plain.settings.stiffness = 60;
    double before = stood(*state, plain).collapse.margin;
    for (CureMeans means = CURE_THICKEN; means <= CURE_CORRUGATE; means++) {
        plain.settings.cure = means, plain.settings.cure_margin = (means == CURE_THICKEN ? 2 : 1.15) * before;
        Plan plan = stood(*state, plain);
        assert_true(plan.collapse.margin >= plain.settings.cure_margin);
        assert_false(has_warning(&plan, "overhang"));
        assert_int_equal(plan.settings.wall_beads, 1); // 1.5 times as wide is 2.25 times the margin
    }
}

static void resumed_print_has_the_cure_of_the_whole_one(void **state) {
    for (CureMeans means = CURE_WAIT; means <= CURE_THICKEN; means++) {
        Settings settings = bead_rig(6, 2);
        settings.stiffness = 120, settings.stiffness_gain = 4, settings.cure = means;
        const SweptWall wall = {OUTLINE_STRAIGHT, 100, .height = 60};
        Plan whole = stood(*state, swept_plan(*state, wall, &settings));
        settings.resume_at = 56;
        Plan rest = stood(*state, swept_plan(*state, wall, &settings));
        assert_string_equal(rest.cure.chosen.description, whole.cure.chosen.description);
        assert_near(rest.collapse.margin / whole.collapse.margin, 1, 0.1);
        assert_true(rest.estimate.bead_mm < whole.estimate.bead_mm / 10);
    }
}

// Without the hour, the foot yields under 1.5 kPa. It gains 0.01 for each minute of the pause and of the printing.
static void clay_dries_during_a_timed_pause(void **state) {
    Settings settings = bead_rig(6, 2);
    settings.strength = 1.5, settings.strength_gain = 0.01, settings.pause_at = "60", settings.pause_seconds = 3600;
    Plan plan = stood(*state, swept_plan(*state, (SweptWall){OUTLINE_CIRCLE, 60, .height = 140}, &settings));
    assert_near(plan.estimate.waiting_minutes, 60, 1e-9);
    assert_near(plan.collapse.height * WEIGHT / (1.5 + 0.01 * plan.collapse.seconds / 60), 1, 0.06);
    assert_between(plan.collapse.seconds / 60, 60, 70);
}

// The foot needs 1.5 times the weight above it, so it must be (1.5 × weight - strength) / gain minutes old at the end.
static void slowing_adds_just_the_time_that_the_foot_needs(void **state) {
    Settings settings = bead_rig(6, 2);
    settings.strength = 1.5, settings.strength_gain = 0.1, settings.cure = CURE_SLOW, settings.min_print_speed = 3;
    Plan plan = stood(*state, swept_plan(*state, (SweptWall){OUTLINE_CIRCLE, 50, .height = 100}, &settings));
    assert_between(plan.collapse.margin, 1.5, 1.7);
    assert_near(plan.estimate.minutes / ((plan.collapse.margin * 100 * WEIGHT - 1.5) / 0.1), 1.05, 0.1);
    assert_int_equal(plan.replay.paths, 1);
    assert_true(plan.drying.slowings.at[0].from > 40);
}

static void least_change_is_chosen_and_each_means_is_priced(void **state) {
    Settings settings = bead_rig(6, 2);
    settings.stiffness = 120, settings.cure = CURE_AUTO;
    Plan plan = stood(*state, swept_plan(*state, (SweptWall){OUTLINE_STRAIGHT, 100, .height = 56}, &settings));
    assert_int_equal(plan.cure.options.count, 5);
    for (int i = 0; i < 5; i++) {
        const CureOption *option = &plan.cure.options.at[i];
        assert_true(option->works == (option->means >= CURE_THICKEN)); // this clay gains nothing with time
        assert_true(option->works == (option->grams > 0));
    }
    assert_int_equal(plan.cure.chosen.means, CURE_THICKEN);
    assert_between(plan.collapse.margin, 1.5, 1.8);
}

static void hopeless_print_is_refused_with_the_size_that_stands(void **state) {
    const Task *task = *state;
    Settings settings = bead_rig(6, 2);
    settings.strength = 1.5, settings.cure = CURE_WAIT, settings.height = 120;
    Plan plan = swept_plan(task, (SweptWall){OUTLINE_CIRCLE, 100, .height = 120}, &settings);
    assert_int_equal(stand_plan(task, &plan), OC_ERROR_UNPRINTABLE);
    const char *remedy = task->journal->failure.remedies.at[1].changes;
    assert_memory_equal(remedy, "height=", 7);
    assert_between(strtod(remedy + 7, NULL) / (1.5 / 1.5 / WEIGHT), 0.88, 1.02);
}

// A bead at height z is pressed down only by what is laid after it, and so sinks by weight × z × (H - z) / E.
static void tube_settles_most_at_half_its_height(void **state) {
    Settings settings = bead_rig(6, 2);
    settings.stiffness = 100;
    Plan plan = swept_plan(*state, (SweptWall){OUTLINE_CIRCLE, 60, .height = 120}, &settings);
    Settling settling = predict_settling(*state, &plan.toolpath, &settings);
    for (int z = 30; z < 120; z += 30)
        assert_near(settling_at(&settling, (Vec3){780, 750, z}).z / (-WEIGHT * z * (120 - z) / 100), 1, 0.08);
}

static void bowl_is_printed_narrower_and_settles_into_its_shape(void **state) {
    Settings settings = bead_rig(6, 2);
    settings.stiffness = 300, settings.allow_sag = true;
    Plan drawn = swept_plan(*state, (SweptWall){OUTLINE_CIRCLE, 60, 80, .flare = 2.2}, &settings),
         plan = stood(*state, drawn);
    Settling settling = predict_settling(*state, &plan.toolpath, &settings);
    double printed = 0, settled = 0; // the furthest outside or inside the drawn cone
    for (int i = 1; i < plan.toolpath.moves.count; i++) {
        Vec3 p = vec_sub(plan.toolpath.moves.at[i].tip, (Vec3){0, 0, 1}), q = vec_add(p, settling_at(&settling, p));
        if (plan.toolpath.moves.at[i].role != OC_ROLE_WALL || p.z < 10 || p.z > 70) continue;
        printed = min(printed, hypot(p.x - 750, p.y - 750) - 30 * (1 + 2.2 * p.z / 80));
        settled = max(settled, fabs(hypot(q.x - 750, q.y - 750) - 30 * (1 + 2.2 * q.z / 80)));
    }
    assert_between(-printed, 0.5, 1.5 * plan.sag.moved_mm);
    assert_true(settled < -printed / 3 && plan.sag.left_mm < plan.sag.moved_mm / 5);
}

static void sag_is_refused_near_buckling_or_without_a_stiffness(void **state) {
    Settings settings = bead_rig(6, 2);
    settings.stiffness = 120, settings.allow_sag = true;
    Plan plan = swept_plan(*state, (SweptWall){OUTLINE_STRAIGHT, 100, .height = 50}, &settings);
    assert_int_equal(stand_plan(*state, &plan), OC_ERROR_UNPRINTABLE);
    assert_non_null(strstr(((Task *)*state)->journal->error, "linear range"));
    plan.settings.stiffness = 0;
    assert_int_equal(stand_plan(*state, &plan), OC_ERROR_USAGE);
}

static void fit_recovers_the_clay_from_its_predicted_falls(void **state) {
    static const char *const TESTS[] = {"wall", "slow-wall", "cone", "slow-cone"};
    const Task *task = *state;
    Settings known = soft_clay(), fitted = bead_rig(6, 2);
    known.stiffness = 200, known.stiffness_gain = 8, known.bed_z = fitted.bed_z = 150;
    char falls[128] = "";
    for (int i = 0; i < COUNT_OF(TESTS); i++) {
        Plan plan;
        assert_ok(task, plan_calibration(task, TESTS[i], &known, &plan));
        assert_int_equal(plan.collapse.verdict, COLLAPSE_FALLS);
        snprintf(falls + strlen(falls), sizeof falls - strlen(falls), "%s=%.1f ", TESTS[i], plan.collapse.height);
    }
    Capture said = {task->arena, {0}};
    Writer writer = writer_new(task->arena, capture_bytes, &said);
    assert_ok(task, fit_material(task, falls, &fitted, &writer));
    printf("%s: %g + %g t, %g + %g t\n", falls, fitted.stiffness, fitted.stiffness_gain, fitted.strength,
           fitted.strength_gain);
    assert_near(fitted.stiffness / 200, 1, 0.05);
    assert_near(fitted.stiffness_gain / 8, 1, 0.15);
    assert_near(fitted.strength / 4, 1, 0.05);
    assert_near(fitted.strength_gain / 0.05, 1, 0.15);

    static const char *const WRONG[] = {
        "", "wall", "wall=-3", "wall=nan", "wall=62mm", "tube=50", "wall=50 wall=60", "wall=900", "cone=3"};
    for (int i = 0; i < COUNT_OF(WRONG); i++)
        assert_int_equal(fit_material(task, WRONG[i], &known, &writer), OC_ERROR_USAGE);
    assert_true(known.stiffness == 200);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(wide_bowl_yields_and_is_cured_by_drying),
        TEST(flat_vase_buckles_and_is_cured_by_thickening),
        TEST(wall_on_a_base_is_corrugated_or_thickened_without_overhang),
        TEST(resumed_print_has_the_cure_of_the_whole_one),
        TEST(clay_dries_during_a_timed_pause),
        TEST(slowing_adds_just_the_time_that_the_foot_needs),
        TEST(least_change_is_chosen_and_each_means_is_priced),
        TEST(hopeless_print_is_refused_with_the_size_that_stands),
        TEST(tube_settles_most_at_half_its_height),
        TEST(bowl_is_printed_narrower_and_settles_into_its_shape),
        TEST(sag_is_refused_near_buckling_or_without_a_stiffness),
        TEST(fit_recovers_the_clay_from_its_predicted_falls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
