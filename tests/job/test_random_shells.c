// Seeded random shells on both rigs: each must be planned, pass the replay, and hold the material that it needs.
#include "job.h"
#include "shapes.h"
#include "support/harness.h"

#include <stdlib.h>

enum { RODS = 4, WAVES = 3 };

// Leaning rods that merge and part: forks, arches, near misses and ends in mid-air.
typedef struct {
    Vec3 foot[RODS], head[RODS];
    double radius[RODS];
} Thicket;

static double thicket_distance(Vec3 p, const void *data) {
    const Thicket *thicket = data;
    double nearest = INFINITY;
    for (int i = 0; i < RODS; i++) {
        Vec3 axis = vec_sub(thicket->head[i], thicket->foot[i]);
        double u = min(vec_dot(vec_sub(p, thicket->foot[i]), axis) / vec_dot(axis, axis), 1);
        nearest = min(nearest, vec_distance(p, vec_mix(thicket->foot[i], thicket->head[i], u)) - thicket->radius[i]);
    }
    return nearest;
}

static Mesh random_thicket(const Task *task, uint64_t *seed) {
    Thicket thicket;
    for (int i = 0; i < RODS; i++) {
        thicket.foot[i].x = random_between(seed, -25, 25), thicket.foot[i].y = random_between(seed, -25, 25);
        thicket.head[i].x = random_between(seed, -30, 30), thicket.head[i].y = random_between(seed, -30, 30);
        thicket.foot[i].z = 0, thicket.head[i].z = random_between(seed, 35, 80);
        thicket.radius[i] = random_between(seed, 8, 16);
    }
    return shape_solid(task, thicket_distance, &thicket, (Box){{-45, -45, 0}, {45, 45, 60}}, 3.5);
}

// A whole tube or part of one, with a swelling wall and a ragged rim.
typedef struct {
    double turns, flare, swell[WAVES], rise[WAVES], phase[WAVES];
} Collar;

static Vec3 collar_point(double u, double v, const void *data) {
    const Collar *collar = data;
    double angle = 2 * PI * collar->turns * u, radius = 35 + collar->flare * v, height = 45;
    for (int i = 0; i < WAVES; i++) {
        radius += collar->swell[i] * sin((i + 2) * angle + 3 * v + collar->phase[i]);
        height += collar->rise[i] * sin((2 * i + 2) * angle + collar->phase[i]);
    }
    return (Vec3){radius * cos(angle), radius * sin(angle), height * v};
}

static Mesh random_collar(const Task *task, uint64_t *seed) {
    Collar collar = {.turns = min(1, random_between(seed, 0.5, 1.5))};
    collar.flare = random_between(seed, -15, 25);
    for (int i = 0; i < WAVES; i++) {
        collar.swell[i] = random_between(seed, 0, 4);
        collar.rise[i] = random_between(seed, 0, 9);
        collar.phase[i] = random_between(seed, 0, 2 * PI);
    }
    return shape_sheet(task, collar_point, &collar, 90, 16);
}

static Settings random_rig(uint64_t *seed) {
    bool is_clay = random_between(seed, 0, 1) < 0.5;
    Settings rig = is_clay ? clay_rig() : fdm_rig();
    rig.scale = is_clay ? 1 : 0.35;
    rig.nozzle_length *= random_between(seed, 0.15, 1);
    if (random_between(seed, 0, 1) < 0.3) rig.carriage_radius = 12, rig.gantry_height = 2 * rig.nozzle_length;
    return rig;
}

// A wall is a bead wide, and a level face a layer deep.
static double volume_needed(const Mesh *mesh, const Settings *rig) {
    double volume = 0;
    for (int t = 0; t < mesh->triangle_count; t++) {
        Vec3 normal = triangle_normal(mesh, t);
        volume += max(rig->bead_width * hypot(normal.x, normal.y), rig->layer_height * fabs(normal.z)) / 2;
    }
    return volume;
}

static int assert_prints_well(const Task *task, const Mesh *mesh, const Settings *rig, int seed) {
    Plan plan;
    oc_status status = plan_print(task, mesh, rig, &plan);
    if (status != OC_OK) print_error("seed %d\n", seed);
    assert_ok(task, status);
    assert_between(plan.replay.collision_mm, 0, rig->layer_height);
    assert_between(plan.lower_bound, 1, plan.replay.paths);
    assert_int_equal(plan.breaks.count, plan.replay.paths - 1);
    assert_near(plan.estimate.volume_mm3 / volume_needed(&plan.placement.mesh, rig), 1, 0.1);
    return plan.replay.paths;
}

static void try_shells(const Task *task, Mesh (*make)(const Task *, uint64_t *)) {
    const char *wanted = getenv("ONECOIL_SEEDS"); // for a longer search
    for (int number = 0, count = wanted ? (int)strtol(wanted, NULL, 10) : 12; number < count; number++) {
        Task trial = task_trial(task);
        uint64_t seed = (uint64_t)number;
        Mesh mesh = make(&trial, &seed);
        Settings rig = random_rig(&seed);
        int curved = assert_prints_well(&trial, &mesh, &rig, number);
        rig.curved_layers = false;
        assert_between(curved, 1, assert_prints_well(&trial, &mesh, &rig, number));
        arena_free(trial.arena);
    }
}

static void random_thickets_pass_the_replay_and_never_lose_by_curving(void **state) {
    try_shells(*state, random_thicket);
}

static void random_collars_pass_the_replay_and_never_lose_by_curving(void **state) {
    try_shells(*state, random_collar);
}

static void any_count_of_threads_gives_the_same_toolpath(void **state) {
    Task *task = *state;
    for (uint64_t seed = 100; seed < 104; seed++) {
        uint64_t chance = seed;
        Mesh mesh = (seed % 2 ? random_thicket : random_collar)(task, &chance);
        Settings rig = random_rig(&chance);
        Plan one, many;
        task->threads = 1;
        assert_ok(task, plan_print(task, &mesh, &rig, &one));
        task->threads = 5;
        assert_ok(task, plan_print(task, &mesh, &rig, &many));
        assert_int_equal(one.toolpath.moves.count, many.toolpath.moves.count);
        assert_memory_equal(one.toolpath.moves.at, many.toolpath.moves.at, one.toolpath.moves.count * sizeof(Move));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(random_thickets_pass_the_replay_and_never_lose_by_curving),
        TEST(random_collars_pass_the_replay_and_never_lose_by_curving),
        TEST(any_count_of_threads_gives_the_same_toolpath),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
