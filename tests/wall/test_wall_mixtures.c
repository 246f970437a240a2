// Wall settings drawn by chance, together, on shapes of each kind.
#include "support/harness.h"
#include "support/prints.h"
#include "support/rims.h"
#include "support/solids.h"

enum { TRIALS = 48 };
enum { TUBE, SHEET, TWINS, WAVY, DOMED, CUP, KINDS };

static int random_below(uint64_t *seed, int end) { return (int)random_between(seed, 0, end); }

static Settings random_wall(uint64_t *seed) {
    Settings settings = clay_rig();
    settings.wall_beads = 1 + random_below(seed, 3);
    settings.bead_overlap = random_between(seed, 0, 0.3);
    settings.bead_position = random_below(seed, 2);
    settings.even_thickness = random_below(seed, 2);
    settings.texture = random_below(seed, 5);
    settings.texture_depth = random_between(seed, 0.05, 0.6);
    settings.texture_spacing = random_between(seed, 2, 8);
    settings.base_layers = 2 * random_below(seed, 2);
    settings.brim_loops = random_below(seed, 3);
    settings.prime_loops = random_below(seed, 2);
    settings.ease_length = 40 * random_below(seed, 2);
    settings.spiral = random_below(seed, 4) > 0;
    return settings;
}

static Mesh random_shape(const Task *task, uint64_t *seed, int kind) {
    double radius = random_between(seed, 12, 40), top = radius + random_between(seed, -5, 8);
    const double cup[][2] = {{0, 0}, {radius, 0}, {top, 14}, {top - 4, 14}, {radius - 4, 2}, {0, 2}};
    switch (kind) {
    case TUBE: return plain_tube(task, radius, top, 12);
    case SHEET: return upright_sheet(task, (double[]){0, 2 * radius}, (double[]){top / 4, 2 * top}, 12);
    case TWINS: return row_of_tubes(task, 2, radius, 2 * radius + random_between(seed, 4, 40), 10);
    case WAVY: return wavy_tube(task, (WavyTube){radius + 10, 16, .waves = {{3, 4, 0}}});
    case DOMED: return lobed_pot(task, (Pot){radius, 0.3, 3, 8, 8});
    default: return shape_lathe(task, cup, COUNT_OF(cup), 3 + random_below(seed, 30));
    }
}

static void any_mixture_passes_the_replay_and_adds_no_path(void **state) {
    uint64_t seed = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        Task task = task_scratch(*state);
        Settings settings = random_wall(&seed);
        Mesh model = random_shape(&task, &seed, trial % KINDS);
        Plan plan = planned(&task, &model, &settings);
        assert_int_equal(plan.replay.paths, plan.breaks.count + 1);
        // A path may start where twin tubes touch, and the priming cannot reach it there.
        assert_in_range(count_runs(&plan), plan.replay.paths, plan.replay.paths + (trial % KINDS == TWINS));
        arena_free(task.arena);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(any_mixture_passes_the_replay_and_adds_no_path)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
