#include "support/harness.h"

int task_setup(void **state) {
    Arena *arena = arena_new();
    Task *task = NEW(arena, Task, 1);
    *task = (Task){arena, 1, NEW(arena, Journal, 1)};
    task->journal->arena = arena;
    *state = task;
    return 0;
}

int task_teardown(void **state) {
    arena_free(((Task *)*state)->arena);
    return 0;
}

void check_between(double value, double lo, double hi, const char *name, const char *file, int line) {
    if (value >= lo && value <= hi) return;
    print_error("%s is %g, not within %g to %g\n", name, value, lo, hi);
    _fail(file, line);
}

void check_ok(const Task *task, oc_status status, const char *file, int line) {
    if (status == OC_OK) return;
    print_error("status %d: %s\n", status, task->journal->error);
    _fail(file, line);
}

Settings clay_rig(void) { return settings_default(); }

Settings fdm_rig(void) {
    Settings rig = settings_default();
    rig.bed_x = 360, rig.bed_y = 350, rig.bed_z = 500;
    rig.bead_width = 1.5, rig.layer_height = 0.2, rig.min_layer_height = 0.05, rig.max_layer_height = 0.7;
    rig.nozzle_diameter = 1, rig.nozzle_tip_radius = 1, rig.nozzle_body_radius = 4.5, rig.nozzle_cone_height = 2.5;
    rig.nozzle_length = 8, rig.slope_limit = 35, rig.longest_connection = 2;
    return rig;
}

double random_between(uint64_t *seed, double lo, double hi) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    uint64_t bits = (*seed ^ (*seed >> 29)) * 0xbf58476d1ce4e5b9U;
    return lo + (hi - lo) * (double)(bits >> 11) / 9007199254740992.0;
}
