// Pins the G-code of generated models, so that a change which should not alter it is seen not to. After a change that
// should, look at the previews, and put in the hashes that this test prints.
#include "base/hash.h"
#include "gallery.h"
#include "support/public.h"

#include <inttypes.h>
#include <string.h>

static const struct {
    const char *example, *printer, *setting, *value;
    uint64_t hash;
} PINS[] = {
    {"branching-vase", "eazao-zero", "texture", "weave", 0xffd2d620de215d53},
    {"wavy-bowl", "reference-clay", "base_layers", "2", 0x80fd262820c3ee50},
    {"lattice", "reference-clay", "scale", "0.6", 0x1e18cbfe1bc0d8df},
    {"dome", "reference-clay", "wall_beads", "2", 0x19705423c1d15f02},
    {"planter", "prusa-mk4", "height", "15", 0x41eb249ee2904bbb},
};

// Leaves out the comments, which hold the release's number and a picture.
static uint64_t hash_commands(const char *gcode) {
    uint64_t hash = 0;
    for (size_t length; *gcode; gcode += length + (gcode[length] != '\0')) {
        length = strcspn(gcode, "\n");
        if (*gcode != ';') hash = hash_bytes(hash, gcode, length);
    }
    return hash;
}

static uint64_t hash_of(const Task *task, int pin, int threads) {
    oc_context *context = oc_context_new();
    oc_context_set_threads(context, threads);
    Mesh mesh = gallery_find(PINS[pin].example)->build(task, 0.4);
    Gathered gcode = {.arena = task->arena};
    oc_model *model = NULL;
    oc_settings *settings = NULL;
    oc_plan *plan = NULL;
    if (model_from_mesh(context, &mesh, &model) || oc_settings_open(context, PINS[pin].printer, &settings) ||
        oc_settings_set(context, settings, PINS[pin].setting, PINS[pin].value) ||
        oc_slice(context, model, settings, &plan) || oc_plan_write(context, plan, OC_PLAN_GCODE, gather, &gcode))
        fail_msg("%s: %s", PINS[pin].example, oc_context_error(context));
    oc_plan_free(plan);
    oc_settings_free(settings);
    oc_model_free(model);
    oc_context_free(context);
    return hash_commands(gcode.bytes.at ? gcode.bytes.at : "");
}

static void the_output_is_unchanged_on_any_number_of_threads(void **state) {
    int changed = 0;
    for (int pin = 0; pin < COUNT_OF(PINS); pin++) {
        uint64_t hash = hash_of(*state, pin, 1);
        assert_int_equal(hash_of(*state, pin, 3), hash);
        if (hash == PINS[pin].hash) continue;
        print_error("%s now gives 0x%016" PRIx64 "\n", PINS[pin].example, hash);
        changed++;
    }
    assert_int_equal(changed, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(the_output_is_unchanged_on_any_number_of_threads)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
