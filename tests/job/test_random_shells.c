// Seeded random shells on both rigs: each must be planned, pass the replay, and hold the material that it needs.
#include "job.h"
#include "support/harness.h"
#include "support/random_shells.h"

enum { SHELLS = 12 };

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

// Plans as if the nozzle could reach anywhere, and returns whether the real one would then hit the work.
static bool collides_if_ignored(const Task *task, const Mesh *mesh, const Settings *rig) {
    Settings endless = *rig;
    endless.nozzle_length = 1000;
    Plan plan;
    assert_ok(task, plan_print(task, mesh, &endless, &plan));
    return replay_toolpath(task, &plan.toolpath, rig).fault_count > 0;
}

typedef struct {
    int curved_paths, flat_paths, plans, proved_best, bound_by_nozzle;
} Tally;

static int paths_of_sound_plan(const Task *task, const Mesh *mesh, const Settings *rig, Tally *tally) {
    Plan plan;
    assert_ok(task, plan_print(task, mesh, rig, &plan));
    assert_between(plan.lower_bound, 1, plan.replay.paths);
    assert_near(plan.estimate.volume_mm3 / volume_needed(&plan.placement.mesh, rig), 1, 0.1);
    tally->plans++;
    tally->proved_best += plan.lower_bound == plan.replay.paths;
    return plan.replay.paths;
}

static Tally try_shells(const Task *task, Mesh (*make)(const Task *, uint64_t *), double nozzle_share) {
    Tally tally = {0};
    for (uint64_t number = 0; number < SHELLS; number++) {
        Task trial = task_trial(task);
        uint64_t seed = number;
        Mesh mesh = make(&trial, &seed);
        Settings rig = random_rig(&seed);
        rig.nozzle_length *= nozzle_share;
        tally.curved_paths += paths_of_sound_plan(&trial, &mesh, &rig, &tally);
        rig.curved_layers = false;
        tally.flat_paths += paths_of_sound_plan(&trial, &mesh, &rig, &tally);
        tally.bound_by_nozzle += collides_if_ignored(&trial, &mesh, &rig);
        arena_free(trial.arena);
    }
    return tally;
}

static void thickets_need_their_order_and_nearly_all_are_proved_best(void **state) {
    Tally tally = try_shells(*state, random_thicket, 0.2);
    assert_between(tally.bound_by_nozzle, SHELLS / 4.0, SHELLS);
    assert_between(tally.proved_best, 0.75 * tally.plans, tally.plans);
}

static void curving_saves_a_third_of_the_paths_of_ragged_collars(void **state) {
    Tally tally = try_shells(*state, random_collar, 1);
    assert_between(tally.curved_paths, SHELLS, tally.flat_paths * 2.0 / 3);
    assert_between(tally.proved_best, 0.75 * tally.plans, tally.plans);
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
        for (int i = 0; i < one.toolpath.moves.count; i++) {
            const Move *a = &one.toolpath.moves.at[i], *b = &many.toolpath.moves.at[i];
            assert_memory_equal(a, b, offsetof(Move, extra_flow));
            assert_int_equal(a->layer, b->layer);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(thickets_need_their_order_and_nearly_all_are_proved_best),
        TEST(curving_saves_a_third_of_the_paths_of_ragged_collars),
        TEST(any_count_of_threads_gives_the_same_toolpath),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
