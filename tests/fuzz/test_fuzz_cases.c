// Replays every seed, and every input that once showed a fault, without libFuzzer.
#include "../../fuzz/seeds.h"
#include "../../fuzz/targets.h"
#include "support/harness.h"

#include <glob.h>
#include <string.h>

enum { MAX_CASE_BYTES = 1 << 20 };

// Returns the number of faults: 0 or 1.
static int replay(const char *target, const char *label, Bytes input) {
    assert_non_null(fuzz_target(target));
    oc_context *context = oc_context_new();
    oc_context_set_threads(context, 1);
    const char *fault = fuzz_target(target)->run(context, input);
    if (fault) print_error("%s: %s. %s\n", label, fault, oc_context_error(context));
    oc_context_free(context);
    return fault != NULL;
}

static void seeds_show_no_fault(void **state) {
    int faults = 0;
    for (const FuzzTarget *target = fuzz_targets; target->name; target++) {
        Seeds seeds = make_seeds(*state, target->name);
        assert_true(seeds.count > 0);
        for (int i = 0; i < seeds.count; i++) faults += replay(target->name, target->name, seeds.at[i]);
    }
    assert_int_equal(faults, 0);
}

static void faults_once_found_stay_fixed(void **state) {
    const Task *task = *state;
    glob_t cases;
    assert_int_equal(glob("fuzz/cases/*/*", 0, NULL, &cases), 0);
    int faults = 0;
    for (size_t i = 0; i < cases.gl_pathc; i++) {
        const char *path = cases.gl_pathv[i];
        char *target = arena_string(task->arena, path + strlen("fuzz/cases/"));
        target[strcspn(target, "/")] = 0;
        Bytes input;
        assert_ok(task, file_read(task, path, MAX_CASE_BYTES, &input));
        faults += replay(target, path, (Bytes){COPY(task->arena, char, input.at, input.size), input.size});
    }
    globfree(&cases);
    assert_int_equal(faults, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(seeds_show_no_fault), TEST(faults_once_found_stay_fixed)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
