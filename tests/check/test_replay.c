// The replay's rules, on toolpaths small enough to work out by hand, and its search against dense sampling.
#include "check/material.h"
#include "check/replay.h"
#include "printer/bed.h"
#include "support/harness.h"
#include "support/moves.h"

#include <string.h>

static Replay replay_of(const Sketch *sketch) {
    return replay_toolpath(sketch->task, &sketch->toolpath, &sketch->settings);
}

// A bead along X at Y = 100, then one long travel beside it, `aside` mm off and at Z = 1.
static Replay pass_beside(const Task *task, Settings rig, double top, double aside) {
    Sketch sketch = sketch_new(task, rig, 140, 100, top);
    sketch_bead(&sketch, 160, 100, top);
    sketch_travel(&sketch, 10, 100 + aside, top);
    sketch_travel(&sketch, 10, 100 + aside, 1);
    sketch_travel(&sketch, 300, 100 + aside, 1);
    return replay_of(&sketch);
}

static void tube_hits_a_wall_only_within_its_radius(void **state) {
    // The tube's 2.6 mm and half a bead's 3 make 5.6, of which 0.3 may be brushed.
    Replay hit = pass_beside(*state, clay_rig(), 41, 5.29);
    assert_near(hit.collision_mm, 40 - 5.29 * tan(radians(30)), 1e-4);
    assert_int_equal(hit.collision_move, 4);
    assert_int_equal(hit.faults[0].kind, FAULT_NOZZLE);
    assert_int_equal(pass_beside(*state, clay_rig(), 41, 5.31).fault_count, 0);
}

static void bead_may_be_pressed_by_one_layer(void **state) {
    double clear = 1 + 4 * tan(radians(30));
    Replay pressed = pass_beside(*state, clay_rig(), clear + 0.95, 4);
    assert_near(pressed.collision_mm, 0.95, 1e-4);
    assert_int_equal(pressed.fault_count, 0);
    assert_int_equal(pass_beside(*state, clay_rig(), clear + 1.05, 4).fault_count, 1);
}

static void cone_is_measured_from_the_edge_of_the_bead(void **state) {
    Settings rig = fdm_rig();
    rig.nozzle_cone_height = 7; // it rises 2 mm for each mm out from radius 1
    assert_near(pass_beside(*state, rig, 8, 4).collision_mm, 7 - 2 * (4 - 0.75 - 1), 1e-4);
}

static void carriage_reaches_only_to_its_radius(void **state) {
    Settings rig = fdm_rig();
    Replay unlimited = pass_beside(*state, rig, 12, 200);
    assert_near(unlimited.collision_mm, 11 - 8, 1e-4);
    assert_int_equal(unlimited.faults[0].kind, FAULT_CARRIAGE);
    rig.carriage_radius = 40, rig.gantry_height = 20;
    assert_near(pass_beside(*state, rig, 12, 40.5).collision_mm, 3, 1e-4);
    assert_int_equal(pass_beside(*state, rig, 12, 41).fault_count, 0);
}

static void gantry_spans_the_bed_along_its_axis(void **state) {
    Settings rig = fdm_rig();
    rig.carriage_radius = 40, rig.gantry_height = 20;
    static const struct {
        int axis;
        double x, y, depth;
    } cases[] = {{0, 300, 300, 9}, {1, 300, 100, 9}, {1, 150, 300, 0}, {2, 150, 300, 9}, {2, 300, 100, 0}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        rig.gantry_axis = cases[i].axis;
        Sketch sketch = sketch_new(*state, rig, 140, 100, 30);
        sketch_bead(&sketch, 160, 100, 30);
        sketch_travel(&sketch, cases[i].x, cases[i].y, 30);
        sketch_travel(&sketch, cases[i].x, cases[i].y, 1);
        Replay replay = replay_of(&sketch);
        assert_near(replay.collision_mm, cases[i].depth, 1e-4);
        if (cases[i].depth > 0) assert_int_equal(replay.faults[0].kind, FAULT_GANTRY);
    }
}

static Replay fall(const Task *task, double angle) {
    Sketch sketch = sketch_new(task, clay_rig(), 100, 100, 100);
    sketch_bead(&sketch, 130, 100, 100);
    sketch_bead(&sketch, 150, 100, 100 - 20 * tan(radians(angle)));
    sketch_bead(&sketch, 180, 100, 100 - 20 * tan(radians(angle)));
    return replay_of(&sketch);
}

static void falling_bead_is_levelled_by_the_outlet(void **state) {
    // Unlevelled, a fall of 40 degrees would stand 5.3 (tan 40 - tan 30) = 1.39 mm into the tube.
    assert_near(fall(*state, 40).collision_mm, 0, 1e-9);
    double behind = 5.3 * tan(radians(60)), levelling = 2.6 * sin(radians(60)), clear = 5.3 * tan(radians(30));
    assert_near(fall(*state, 60).collision_mm, behind - levelling - clear, 1e-3);
}

static void insert_stands_from_its_move_on(void **state) {
    Sketch support = sketch_new(*state, clay_rig(), 100, 50, 20);
    sketch_bead(&support, 100, 150, 20);
    Sketch sketch = sketch_new(*state, clay_rig(), 50, 100, 1);
    sketch_bead(&sketch, 150, 100, 1);
    sketch_travel(&sketch, 150, 100, 30);
    PUSH(sketch.task->arena, sketch.toolpath.inserts,
         (Insert){.material = support.toolpath.moves, .message = "Set it in", .before_move = 3});
    assert_int_equal(replay_of(&sketch).fault_count, 0);
    sketch.toolpath.inserts.at[0].before_move = 0;
    assert_near(replay_of(&sketch).collision_mm, 19, 1e-4);
}

static Replay visit(const Task *task, Settings rig, double x, double y, double z) {
    Vec3 centre = bed_centre(&rig);
    Sketch sketch = sketch_new(task, rig, centre.x, centre.y, 1);
    sketch_travel(&sketch, x, y, z);
    return replay_of(&sketch);
}

static void tip_stays_within_the_printer(void **state) {
    Settings rig = clay_rig();
    assert_int_equal(visit(*state, rig, 470, 0, 390).fault_count, 0);
    assert_near(visit(*state, rig, 472, 10, 1).outside_mm, 2, 1e-9);
    assert_near(visit(*state, rig, 10, 10, 393).outside_mm, 3, 1e-9);
    assert_int_equal(visit(*state, rig, 10, 10, -0.1).faults[0].kind, FAULT_BED);
    assert_int_equal(visit(*state, rig, NAN, 10, 1).fault_count, 1);
    rig.bed_overtravel = 4;
    assert_int_equal(visit(*state, rig, 10, -3, 1).fault_count, 0);
    rig.bed_overtravel = 0, rig.bed_shape = BED_ROUND, rig.bed_origin = ORIGIN_CENTRE, rig.bed_x = 200;
    assert_int_equal(visit(*state, rig, -60, 80, 1).fault_count, 0);
    assert_near(visit(*state, rig, 90, -120, 1).outside_mm, 50, 1e-9);
}

static void verdict_names_the_part_and_the_place(void **state) {
    Task *task = *state;
    Sketch sketch = sketch_new(task, clay_rig(), 100, 100, 10);
    sketch_bead(&sketch, 120, 100, 10);
    sketch_travel(&sketch, 110, 100, 5);
    Replay replay = replay_of(&sketch);
    assert_int_equal(replay_verdict(task, &replay, &sketch.toolpath, &sketch.settings), OC_ERROR_UNSAFE);
    assert_non_null(strstr(task->journal->error, "the nozzle runs 5.00 mm deep into the print, travelling to X110.0"));
}

static void paths_end_at_travels_and_long_starved_beads(void **state) {
    Sketch sketch = sketch_new(*state, clay_rig(), 10, 10, 1);
    sketch.role = OC_ROLE_SKIRT;
    sketch_bead(&sketch, 20, 10, 1);
    sketch_travel(&sketch, 30, 10, 1);
    sketch_bead(&sketch, 40, 10, 1);
    assert_int_equal(replay_of(&sketch).paths, 0);
    sketch.role = OC_ROLE_WALL;
    static const double ends[] = {50, 55, 60, 67, 80}; // 5 mm starved is under a bead's width, and 7 mm is over
    for (int i = 0; i < COUNT_OF(ends); i++) {
        sketch.settings.layer_height = i % 2 ? 0.1 : 1;
        sketch_bead(&sketch, ends[i], 10, 1);
    }
    assert_int_equal(replay_of(&sketch).paths, 2);
    sketch_travel(&sketch, 90, 10, 1);
    sketch_bead(&sketch, 100, 10, 1);
    assert_int_equal(replay_of(&sketch).paths, 3);
}

static Stroke random_stroke(uint64_t *seed, double room, double length) {
    Vec3 from = {random_between(seed, 0, room), random_between(seed, 0, room), random_between(seed, 0, 10)};
    Vec3 way = {random_between(seed, -1, 1), random_between(seed, -1, 1), random_between(seed, -0.7, 0.7)};
    if (random_between(seed, 0, 1) < 0.1) way.x = 0;
    if (random_between(seed, 0, 1) < 0.2) way.y = 0;
    if (random_between(seed, 0, 1) < 0.2) way.z = 0;
    Vec3 to = vec_add(from, vec_scale(way, length));
    return (Stroke){from, {clamp(to.x, 0, room), clamp(to.y, 0, room), max(to.z, 0)}};
}

static HeadPart random_part(uint64_t *seed) {
    if (random_between(seed, 0, 1) < 0.3) {
        int beam = (int)random_between(seed, 0, 3);
        return (HeadPart){.base = 2, .radius = random_between(seed, 1, 5), .measure = {beam != 1, beam != 2, 0}};
    }
    return (HeadPart){
        0, random_between(seed, 0.1, 1), 0.5, random_between(seed, 0, 3), random_between(seed, 1, 5), {1, 1, 0}};
}

static double sampled_depth(const HeadPart *part, Stroke tip, Stroke bead, double half_width, double extra_reach) {
    enum { SAMPLES = 120 };
    double deepest = -INFINITY;
    for (int i = 0; i <= SAMPLES; i++)
        for (int k = 0; k <= SAMPLES; k++) {
            Vec3 offset = vec_sub(vec_mix(bead.from, bead.to, (double)k / SAMPLES),
                                  vec_mix(tip.from, tip.to, (double)i / SAMPLES));
            double d = sqrt(square(offset.x * part->measure.x) + square(offset.y * part->measure.y)),
                   edge = d - half_width;
            double clear = part->base + max(part->slope * d, part->cone_slope * (edge - part->cone_radius));
            if (edge < part->radius + extra_reach) deepest = max(deepest, offset.z - clear);
        }
    return deepest;
}

static void sweep_agrees_with_dense_sampling(void **state) {
    (void)state;
    uint64_t seed = 1;
    int hits = 0;
    for (int round = 0; round < 600; round++) {
        HeadPart part = random_part(&seed);
        Stroke tip = random_stroke(&seed, 10, 8), bead = random_stroke(&seed, 10, 8);
        // Some sample lies within 0.1 mm of any place, and the depth changes by under 0.35 mm over that.
        double depth = sweep_depth(&part, tip, bead, 0.75);
        assert_between(depth, sampled_depth(&part, tip, bead, 0.75, 0) - 1e-9,
                       sampled_depth(&part, tip, bead, 0.75, 0.1) + 0.35);
        hits += depth > 0;
    }
    assert_between(hits, 100, 500);
}

static void grid_finds_what_testing_every_bead_finds(void **state) {
    const Task *task = *state;
    enum { BEADS = 60 };
    uint64_t seed = 2;
    for (int round = 0; round < 60; round++) {
        Material material = material_new(task->arena, (Box){{0, 0, 0}, {80, 80, 0}}, random_between(&seed, 0.3, 9), 0);
        Stroke beads[BEADS];
        HeadPart part = random_part(&seed);
        for (int count = 1; count <= BEADS; count++) {
            beads[count - 1] = random_stroke(&seed, 80, count % 5 ? 4 : 40);
            material_add(&material, beads[count - 1], 0.5 + count % 3);
            Stroke tip = random_stroke(&seed, 90, count % 4 ? 3 : 60);
            double deepest = 0.1;
            for (int i = 0; i < count; i++)
                deepest = max(deepest, sweep_depth(&part, tip, beads[i], 0.5 + (i + 1) % 3));
            assert_near(material_depth(&material, &part, tip, 0.1), deepest, 1e-3);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(tube_hits_a_wall_only_within_its_radius),
        TEST(bead_may_be_pressed_by_one_layer),
        TEST(cone_is_measured_from_the_edge_of_the_bead),
        TEST(carriage_reaches_only_to_its_radius),
        TEST(gantry_spans_the_bed_along_its_axis),
        TEST(falling_bead_is_levelled_by_the_outlet),
        TEST(insert_stands_from_its_move_on),
        TEST(tip_stays_within_the_printer),
        TEST(verdict_names_the_part_and_the_place),
        TEST(paths_end_at_travels_and_long_starved_beads),
        TEST(sweep_agrees_with_dense_sampling),
        TEST(grid_finds_what_testing_every_bead_finds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
