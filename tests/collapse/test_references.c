// The prediction against closed forms, CalculiX and published prints. Each test prints its figures.
#include "support/harness.h"
#include "support/walls.h"

#include "collapse/collapse.h"

#include <stdio.h>
#include <stdlib.h>

static const double WEIGHT = 1.9 * 9.80665e-3; // kPa for each mm of the rig's clay

static Collapse predicted(const Task *task, SweptWall wall, const Settings *settings) {
    Settings unchecked = *settings;
    unchecked.stiffness = unchecked.strength = 0;
    Plan plan = swept_plan(task, wall, &unchecked);
    return predict_collapse(task, &plan.toolpath, settings);
}

static void expect(const char *what, double value, double reference, double share) {
    printf("%s: %.4g against %.4g (%+.1f%%)\n", what, value, reference, 100 * (value / reference - 1));
    assert_near(value, reference, share * reference);
}

static void free_wall_buckles_at_greenhills_height(void **state) {
    Settings settings = bead_rig(3, 1);
    settings.stiffness = 300;
    Collapse collapse = predicted(*state, (SweptWall){OUTLINE_STRAIGHT, 100, .height = 120}, &settings);
    assert_int_equal(collapse.cause, FALL_BUCKLING);
    expect("free wall, mm", collapse.height, 1.98635 * cbrt(300 * 9 / (12 * 0.91 * WEIGHT)), 0.04);
    assert_near(collapse.at.z, collapse.height, 5);
    assert_between(collapse.height, collapse.lowest + 10, collapse.highest - 10);
}

static void tube_yields_when_its_weight_overtakes_its_growing_strength(void **state) {
    Settings settings = bead_rig(6, 2);
    settings.strength = 2, settings.strength_gain = 0.04;
    double mm_a_minute = 2 * 60 * settings.print_speed / (PI * 60);
    Collapse collapse = predicted(*state, (SweptWall){OUTLINE_CIRCLE, 60, .height = 200}, &settings);
    assert_int_equal(collapse.cause, FALL_YIELD);
    expect("tube, mm", collapse.height, 2 / (WEIGHT - 0.04 / mm_a_minute), 0.05);
    assert_near(collapse.seconds / 60, collapse.height / mm_a_minute, 0.3);
    assert_between(collapse.at.z, 0, 15);
    assert_true(collapse.heights[FALL_BUCKLING] == 0);
}

// The load is a tenth of the weight, since CalculiX may miss a factor that is far below 1.
// S8R shells on a lattice of 2 × columns by 2 × rows steps, in mm and kPa.
static void write_deck(FILE *file, SweptWall wall, double thickness, int columns, int rows) {
    int around = 2 * columns + (wall.outline < OUTLINE_CIRCLE);
    static const int CORNERS[8][2] = {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 0}, {2, 1}, {1, 2}, {0, 1}};
    fprintf(file, "*NODE\n");
    for (int i = 0; i < around * (2 * rows + 1); i++) {
        int row = i / around;
        Vec3 p = swept_point(i % around / (2.0 * columns), row / (2.0 * rows), &wall);
        fprintf(file, "%d,%.6f,%.6f,%.6f\n", i + 1, p.x, p.y, p.z);
    }
    fprintf(file, "*ELEMENT,TYPE=S8R,ELSET=WALL");
    for (int e = 0; e < columns * rows; e++) {
        fprintf(file, "\n%d", e + 1);
        for (int k = 0; k < 8; k++)
            fprintf(file, ",%d",
                    1 + (e / columns * 2 + CORNERS[k][1]) * around + (e % columns * 2 + CORNERS[k][0]) % around);
    }
    fprintf(
        file,
        "\n*NSET,NSET=FOOT,GENERATE\n1,%d\n*BOUNDARY\nFOOT,1,6\n*MATERIAL,NAME=CLAY\n*ELASTIC\n300,0.3\n*DENSITY\n1\n"
        "*SHELL SECTION,ELSET=WALL,MATERIAL=CLAY\n%f\n*STEP\n*BUCKLE\n3\n*DLOAD\nWALL,GRAV,%f,0,0,-1\n*END STEP\n",
        around, thickness, WEIGHT / 10);
}

// Returns how many times its weight buckles the wall. Skips the test where CalculiX is not installed.
static double calculix_margin(SweptWall wall, double thickness, int columns, int rows) {
    if (system("command -v ccx >/dev/null")) skip(); // NOLINT(cert-env33-c)
    char folder[] = "/tmp/onecoil-ccx-XXXXXX", text[256];
    assert_non_null(mkdtemp(folder));
    snprintf(text, sizeof text, "%s/wall.inp", folder);
    FILE *file = fopen(text, "w");
    assert_non_null(file);
    write_deck(file, wall, thickness, columns, rows);
    fclose(file);
    snprintf(text, sizeof text, "cd %s && OMP_NUM_THREADS=1 ccx wall >log; cat wall.dat; rm -r %s", folder, folder);
    file = popen(text, "r"); // NOLINT(cert-env33-c)
    assert_non_null(file);
    double least = INFINITY;
    while (fgets(text, sizeof text, file)) {
        char *rest;
        if (strtol(text, &rest, 10) > 0 && strtod(rest, NULL) > 0) least = min(least, strtod(rest, NULL));
    }
    pclose(file);
    return least / 10;
}

static void expect_calculix(const Task *task, const char *what, SweptWall wall, int columns, int rows) {
    Settings settings = bead_rig(3, 1);
    settings.stiffness = 300;
    double thickness = 3 * wall.height / hypot(wall.height, wall.flare * wall.size / 2);
    expect(what, predicted(task, wall, &settings).margin, calculix_margin(wall, thickness, columns, rows), 0.1);
}

static void open_wall_buckles_as_in_calculix(void **state) {
    expect_calculix(*state, "half circle, margin", (SweptWall){OUTLINE_HALF_CIRCLE, 80, .height = 130}, 10, 8);
}

static void flat_sided_vase_buckles_as_in_calculix(void **state) {
    expect_calculix(*state, "square, margin", (SweptWall){OUTLINE_SQUARE, 90, 125, .corner = 12}, 36, 7);
}

static void bowl_buckles_as_in_calculix(void **state) {
    expect_calculix(*state, "cone, margin", (SweptWall){OUTLINE_CIRCLE, 80, 110, .flare = 2}, 28, 14);
}

static void corrugated_wall_buckles_as_in_calculix(void **state) {
    expect_calculix(*state, "corrugated wall, margin", (SweptWall){OUTLINE_STRAIGHT, 90, 80, .wave = 2, .waves = 5}, 30,
                    5);
}

// Concrete, at TU Eindhoven; docs/collapse.md names the papers.
static void published_prints_fall_near_where_they_did(void **state) {
    static const struct {
        const char *name;
        SweptWall wall;
        double width, layer, speed, density, material[4], layers;
    } PRINTS[] = {
        {"square of 500, layers",
         {OUTLINE_SQUARE, 500, 400, .corner = 50},
         55,
         9.5,
         1914 / 19.2,
         2.1,
         {48.564, 2.608, 2.835, 0.329},
         27.5},
        {"square of 250, layers",
         {OUTLINE_SQUARE, 250, 400, .corner = 50},
         55,
         9.5,
         914 / 9.6,
         2.1,
         {48.564, 2.608, 2.835, 0.329},
         23},
        {"free wall, layers",
         {OUTLINE_STRAIGHT, 1000, .height = 304},
         60,
         9.5,
         1000 / 9.6,
         2.1,
         {39.5, 1.706, 0, 0},
         21},
        {"cylinder, layers",
         {OUTLINE_CIRCLE, 500, .height = 500},
         40,
         10,
         1571 / 18.85,
         2.07,
         {78, 1.2, 5.984, 0.147},
         28.8},
    };
    for (int i = 0; i < COUNT_OF(PRINTS); i++) {
        Settings settings = bead_rig(PRINTS[i].width, PRINTS[i].layer);
        settings.print_speed = PRINTS[i].speed, settings.density = PRINTS[i].density;
        settings.stiffness = PRINTS[i].material[0], settings.stiffness_gain = PRINTS[i].material[1];
        settings.strength = PRINTS[i].material[2], settings.strength_gain = PRINTS[i].material[3];
        expect(PRINTS[i].name, predicted(*state, PRINTS[i].wall, &settings).height / PRINTS[i].layer, PRINTS[i].layers,
               0.35);
    }
}

static void margin_settles_as_the_mesh_is_refined(void **state) {
    const Task *task = *state;
    Settings settings = bead_rig(3, 1);
    Plan plan = swept_plan(task, (SweptWall){OUTLINE_SQUARE, 100, 128, .corner = 10}, &settings);
    settings.stiffness = 300;
    PrintSurvey survey = survey_print(task, &plan.toolpath, &settings);
    const PrintStage *last = &survey.deposit.stages.at[survey.deposit.stages.count - 1];
    double margins[3];
    for (int i = 0; i < 3; i++) {
        Structure structure = mesh_stage(task->arena, &survey.deposit, &survey.elevation, last, pow(1.5, i));
        margins[i] = load_structure(task, &structure, &settings).margins[FALL_BUCKLING];
        printf("%d nodes: margin %.3f\n", structure.nodes.count, margins[i]);
    }
    assert_near(margins[0] / margins[2], 1, 0.1);
    assert_near(margins[1] / margins[2], 1, 0.03);
}

// The program stops at the second of these.
static void yield_margin_settles_as_the_mesh_is_refined(void **state) {
    const Task *task = *state;
    Settings settings = bead_rig(3, 1);
    Plan plan = swept_plan(task, (SweptWall){OUTLINE_CIRCLE, 70, 60, .flare = 1.4}, &settings);
    settings.strength = 4;
    PrintSurvey survey = survey_print(task, &plan.toolpath, &settings);
    const PrintStage *last = &survey.deposit.stages.at[survey.deposit.stages.count - 1];
    double margins[4];
    for (int i = 0; i < 4; i++) {
        Structure structure = mesh_stage(task->arena, &survey.deposit, &survey.elevation, last, pow(1.5, i));
        margins[i] = load_structure(task, &structure, &settings).margins[FALL_YIELD];
        printf("%d nodes: yield margin %.3f\n", structure.nodes.count, margins[i]);
    }
    assert_near(margins[1] / margins[3], 1, 0.1);
    assert_near(margins[2] / margins[3], 1, 0.03);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(free_wall_buckles_at_greenhills_height),
        TEST(tube_yields_when_its_weight_overtakes_its_growing_strength),
        TEST(open_wall_buckles_as_in_calculix),
        TEST(flat_sided_vase_buckles_as_in_calculix),
        TEST(bowl_buckles_as_in_calculix),
        TEST(corrugated_wall_buckles_as_in_calculix),
        TEST(published_prints_fall_near_where_they_did),
        TEST(margin_settles_as_the_mesh_is_refined),
        TEST(yield_margin_settles_as_the_mesh_is_refined),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
