// There is no second plan, so the first must pass: on every printer, for any shell and any wall.
#include "gallery.h"
#include "job.h"
#include "printer/profile.h"
#include "support/harness.h"
#include "support/prints.h"
#include "support/random_shells.h"
#include "support/rims.h"
#include "support/solids.h"

#include <stdlib.h>

enum { THICKET, COLLAR, TWINS, DOMED, WAVY, KINDS };

static int random_below(uint64_t *seed, int end) { return (int)random_between(seed, 0, end); }

static void choose_wall(uint64_t *seed, Settings *settings) {
    settings->wall_beads = random_below(seed, 2) ? 1 : 2 + random_below(seed, 2);
    settings->bead_overlap = random_between(seed, 0, 0.3);
    settings->even_thickness = random_below(seed, 4) == 0;
    settings->texture = random_below(seed, 2) ? 0 : 1 + random_below(seed, 4);
    settings->texture_depth = random_between(seed, 0.05, 0.6);
    settings->texture_spacing = random_between(seed, 3, 8);
    settings->base_layers = 2 * random_below(seed, 2);
    settings->brim_loops = random_below(seed, 3);
    settings->prime_loops = random_below(seed, 2);
    settings->ease_length = random_below(seed, 2) * 5 * settings->bead_width;
    settings->ease_start_flow = random_between(seed, 1, 2.5);
    settings->spiral = random_below(seed, 4) > 0;
}

static Mesh random_shell(const Task *task, uint64_t *seed) {
    int kind = random_below(seed, KINDS + 2) % KINDS; // the first two are the hardest
    double radius = random_between(seed, 15, 30), gap = random_between(seed, 2, 40);
    switch (kind) {
    case THICKET: return random_thicket(task, seed);
    case COLLAR: return random_collar(task, seed);
    case TWINS: return row_of_tubes(task, 2, radius, 2 * radius + gap, 30);
    case DOMED: return lobed_pot(task, (Pot){radius + 10, 0.3, 3, 8, 8});
    default: return wavy_tube(task, (WavyTube){radius + 10, 30, .waves = {{3, gap / 4, 0}}});
    }
}

static bool first_plan_passes(const Task *task, int number) {
    uint64_t seed = (uint64_t)number;
    const char *printer = oc_printer_name(number % oc_printer_count());
    Settings settings;
    assert_ok(task, profile_open(task, printer, &settings));
    choose_wall(&seed, &settings);
    // Some tens of beads across, whatever the bead.
    settings.scale = min(1, settings.bead_width * random_between(&seed, 0.25, 0.5));
    Mesh shell = random_shell(task, &seed);
    Plan plan;
    if (plan_print(task, &shell, &settings, &plan) != OC_OK) {
        print_error("seed %d on %s: %s\n", number, printer, task->journal->error);
        return false;
    }
    bool adds_up = plan.breaks.count == plan.replay.paths - 1 && plan.lower_bound <= plan.replay.paths;
    if (!adds_up)
        print_error("seed %d on %s: %d paths, %d breaks, a bound of %d\n", number, printer, plan.replay.paths,
                    plan.breaks.count, plan.lower_bound);
    return adds_up;
}

static int from_environment(const char *name, int usual) {
    const char *text = getenv(name);
    return text ? (int)strtol(text, NULL, 10) : usual;
}

static void the_first_plan_passes_the_replay(void **state) {
    int first = from_environment("ONECOIL_FIRST_SEED", 0), failed = 0;
    for (int number = first; number < first + from_environment("ONECOIL_SEEDS", 3 * oc_printer_count()); number++) {
        Task trial = task_trial(*state);
        failed += !first_plan_passes(&trial, number);
        arena_free(trial.arena);
    }
    assert_int_equal(failed, 0);
}

static void a_thick_wall_never_runs_back_under_its_own_rim(void **state) {
    assert_true(first_plan_passes(*state, 360));
}

static void assert_turned_example_passes(const Task *task, const char *example, const char *printer, double height,
                                         Vec3 degrees, bool is_curved) {
    Settings settings;
    assert_ok(task, profile_open(task, printer, &settings));
    settings.rotate_x = degrees.x, settings.rotate_y = degrees.y;
    settings.height = height;
    settings.curved_layers = is_curved;
    settings.max_loss = 100;
    Mesh mesh = gallery_find(example)->build(task, 1);
    Plan plan;
    assert_ok(task, plan_print(task, &mesh, &settings, &plan));
}

static void relaxing_moves_no_bead_toward_a_taller_limb(void **state) {
    assert_turned_example_passes(*state, "figure", "eazao-zero", 93, (Vec3){90, 0, 0}, true);
}

static void a_bead_is_not_widened_into_the_way_of_the_nozzle(void **state) {
    assert_turned_example_passes(*state, "lattice", "reference-fdm", 35, (Vec3){37, 112, 0}, false);
}

static void a_lifted_end_stays_clear_of_the_next_segment_of_its_layer(void **state) {
    assert_turned_example_passes(*state, "lantern", "reference-fdm", 30, (Vec3){152, 0, 0}, true);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_first_plan_passes_the_replay),
        TEST(a_thick_wall_never_runs_back_under_its_own_rim),
        TEST(relaxing_moves_no_bead_toward_a_taller_limb),
        TEST(a_bead_is_not_widened_into_the_way_of_the_nozzle),
        TEST(a_lifted_end_stays_clear_of_the_next_segment_of_its_layer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
