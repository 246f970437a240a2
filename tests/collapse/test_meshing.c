// The mesh is made from the beads, whatever laid them.
#include "support/beads.h"
#include "support/harness.h"
#include "support/walls.h"

#include "cure/stand.h"
#include "support/moves.h"

static const double WEIGHT = 1.9 * 9.80665e-3; // kPa for each mm of the rig's clay

static double greenhill_height(double modulus, double thickness) {
    return 1.98635 * cbrt(modulus * square(thickness) / (12 * 0.91 * WEIGHT));
}

static Collapse swept_collapse(const Task *task, SweptWall wall, const Settings *settings) {
    Plan plan = swept_plan(task, wall, settings);
    return predict_collapse(task, &plan.toolpath, settings);
}

static void beads_side_by_side_act_as_one_wall(void **state) {
    Settings settings = bead_rig(3, 1);
    settings.stiffness = 300, settings.wall_beads = 2;
    Collapse collapse = swept_collapse(*state, (SweptWall){OUTLINE_STRAIGHT, 150, .height = 90}, &settings);
    assert_near(collapse.height / greenhill_height(300, 6), 1, 0.06);
}

static void weave_is_no_corrugation(void **state) {
    Settings settings = bead_rig(3, 1);
    settings.stiffness = 300, settings.texture = 1, settings.texture_layers = 1, settings.texture_depth = 0.4;
    Collapse collapse = swept_collapse(*state, (SweptWall){OUTLINE_STRAIGHT, 100, .height = 70}, &settings);
    assert_near(collapse.height / greenhill_height(300, 3), 1, 0.08);
}

static void wall_stands_on_its_base(void **state) {
    Settings settings = bead_rig(6, 2);
    settings.strength = 1, settings.base_layers = 10;
    Collapse collapse = swept_collapse(*state, (SweptWall){OUTLINE_CIRCLE, 60, .height = 100}, &settings);
    assert_near(collapse.height, 20 + 1 / WEIGHT, 3);
    assert_between(collapse.at.z, 20, 32);
}

static void lay_line(Sketch *sketch, double x0, double y0, double x1, double y1) {
    double z = (sketch->layer + 1) * sketch->settings.layer_height;
    sketch_travel(sketch, x0, y0, z);
    sketch_bead(sketch, x1, y1, z);
}

// A wall along X, 3 mm thick, with a rib across it every `spacing` mm from end to end.
static Sketch ribbed_wall(const Task *task, double length, double spacing, int layers) {
    Sketch sketch = sketch_new(task, bead_rig(3, 1), 0, 0, 1);
    sketch.settings.stiffness = 300;
    for (; sketch.layer < layers; sketch.layer++) {
        lay_line(&sketch, 100, 100, 100 + length, 100);
        for (int i = 0; spacing > 0 && i * spacing <= length; i++)
            lay_line(&sketch, 100 + i * spacing, 94, 100 + i * spacing, 106);
    }
    return sketch;
}

// If the whole bent as one column, its weight for each mm would be 7.837 E I / H³. The ribs twist too, so it is less.
static void ribs_stiffen_the_wall_that_they_cross(void **state) {
    Sketch sketch = ribbed_wall(*state, 100, 20, 100);
    double area = 3 * (100 + 6 * 12), inertia = 100 * 27 / 12.0 + 6 * 3 * pow(12, 3) / 12;
    Collapse collapse = predict_collapse(*state, &sketch.toolpath, &sketch.settings);
    assert_between(collapse.height / cbrt(7.837 * 300 * inertia / (area * WEIGHT)), 0.85, 1);
}

static void branch_falls_by_its_own_age_and_height(void **state) {
    Sketch sketch = ribbed_wall(*state, 100, 0, 30);
    for (sketch.layer = 0; sketch.layer < 70; sketch.layer++) lay_line(&sketch, 100, 115, 200, 115);
    Collapse collapse = predict_collapse(*state, &sketch.toolpath, &sketch.settings);
    assert_near(collapse.height / greenhill_height(300, 3), 1, 0.05);
    assert_near(collapse.at.y, 115, 1);
    assert_true(collapse.margins[60] > 3 && collapse.margins[sketch.toolpath.moves.count - 1] < 1);
    assert_near(fabs(collapse.shape[collapse.move].y), 1, 0.1);
}

// The wall begins 20 mm above the bed.
static Sketch raised_wall(const Task *task) {
    Sketch sketch = ribbed_wall(task, 100, 0, 30);
    for (sketch.layer = 20; sketch.layer < 90; sketch.layer++) lay_line(&sketch, 100, 150, 200, 150);
    return sketch;
}

static void part_in_mid_air_gets_no_prediction(void **state) {
    Sketch sketch = raised_wall(*state);
    Plan plan = {.settings = sketch.settings, .toolpath = sketch.toolpath};
    assert_ok(*state, stand_plan(*state, &plan));
    assert_int_equal(plan.collapse.verdict, COLLAPSE_UNKNOWN);
    assert_true(has_warning(&plan, "no_prediction"));
}

static void support_carries_what_rests_on_it(void **state) {
    const Task *task = *state;
    Sketch sketch = raised_wall(task), support = sketch_new(task, sketch.settings, 0, 0, 1);
    for (support.role = OC_ROLE_SUPPORT; support.layer < 20; support.layer++) lay_line(&support, 100, 150, 200, 150);
    PUSH(task->arena, sketch.toolpath.inserts, (Insert){.material = support.toolpath.moves});
    Collapse collapse = predict_collapse(task, &sketch.toolpath, &sketch.settings);
    assert_near(collapse.height, 20 + greenhill_height(300, 3), 5);
    sketch.toolpath.inserts.at[0].cause = "resume"; // it was set in before the print failed
    assert_near(predict_collapse(task, &sketch.toolpath, &sketch.settings).height, collapse.height, 1e-6);
}

// Greenhill's height for a rod of radius r has r²/4 for the square of its radius of gyration.
static void solid_stem_buckles_as_a_rod(void **state) {
    Sketch sketch = sketch_new(*state, bead_rig(3, 1), 103, 100, 1);
    sketch.settings.stiffness = 300;
    for (; sketch.layer < 120; sketch.layer++)
        for (int i = 0; i < 32; i++) {
            double radius = i < 16 ? 4.5 : 1.5, angle = PI / 8 * i, z = sketch.layer + 1;
            if (i % 16 == 0) sketch_travel(&sketch, 100 + radius, 100, z);
            sketch_bead(&sketch, 100 + radius * cos(angle + PI / 8), 100 + radius * sin(angle + PI / 8), z);
        }
    Collapse collapse = predict_collapse(*state, &sketch.toolpath, &sketch.settings);
    assert_near(collapse.height / cbrt(7.837 * 300 * 9 / WEIGHT), 1, 0.1);
}

static bool cancel_when_weighing(void *user, const char *stage, double fraction) {
    (void)fraction;
    return stage[0] != 'w' || ++*(int *)user < 40;
}

static oc_status stand(const Task *task, void *plan) { return stand_plan(task, plan); }

static void prediction_can_be_cancelled(void **state) {
    const Task *task = *state;
    Sketch sketch = ribbed_wall(task, 100, 0, 60);
    int polls = 0;
    task->journal->progress = cancel_when_weighing, task->journal->user = &polls;
    assert_int_equal(task_run(task, stand, &(Plan){.settings = sketch.settings, .toolpath = sketch.toolpath}),
                     OC_ERROR_CANCELLED);
}

static void prediction_is_the_same_on_any_number_of_threads(void **state) {
    Task one = *(Task *)*state, three = one;
    one.threads = 1, three.threads = 3;
    Sketch sketch = ribbed_wall(&one, 60, 0, 60);
    Collapse a = predict_collapse(&one, &sketch.toolpath, &sketch.settings),
             b = predict_collapse(&three, &sketch.toolpath, &sketch.settings);
    assert_true(a.height == b.height && a.height > 0);
    assert_memory_equal(a.margins, b.margins, sketch.toolpath.moves.count * sizeof(float));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(beads_side_by_side_act_as_one_wall),
        TEST(weave_is_no_corrugation),
        TEST(wall_stands_on_its_base),
        TEST(ribs_stiffen_the_wall_that_they_cross),
        TEST(branch_falls_by_its_own_age_and_height),
        TEST(part_in_mid_air_gets_no_prediction),
        TEST(support_carries_what_rests_on_it),
        TEST(solid_stem_buckles_as_a_rod),
        TEST(prediction_can_be_cancelled),
        TEST(prediction_is_the_same_on_any_number_of_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
