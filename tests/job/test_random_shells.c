// Seeded random shells on both rigs: each must be planned, pass the replay, and hold the material that it needs.
#include "job.h"
#include "support/harness.h"
#include "support/random_shells.h"

#include <stdlib.h>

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
        for (int i = 0; i < one.toolpath.moves.count; i++)
            assert_memory_equal(&one.toolpath.moves.at[i], &many.toolpath.moves.at[i], offsetof(Move, role));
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
