// Fails allocations all through a job. The linker routes the library's malloc here; see cmake/tests.cmake.
// Under AddressSanitizer this also shows that no failure leaks.
#include "support/harness.h"
#include "support/mesh_files.h"

#include "gallery.h"

#include <cJSON.h>
#include <stdlib.h>
#include <string.h>

enum { TRIALS = 300 };

static long allocations, failing_allocation;

static bool may_allocate(void) { return ++allocations != failing_allocation; }

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names.
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void *__wrap_malloc(size_t size) { return may_allocate() ? __real_malloc(size) : NULL; }
void *__wrap_calloc(size_t count, size_t size) { return may_allocate() ? __real_calloc(count, size) : NULL; }
void *__wrap_realloc(void *old, size_t size) { return may_allocate() ? __real_realloc(old, size) : NULL; }
// NOLINTEND(bugprone-reserved-identifier)

static const char TWO_WALLS[] = "v 0 0 0\nv 30 0 0\nv 30 0 4\nv 0 0 4\nf 1 2 3 4\n"
                                "v 0 30 0\nv 30 30 0\nv 30 30 4\nv 0 30 4\nf 5 6 7 8\n";

static bool add_to_hash(void *hash, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        *(uint64_t *)hash = *(uint64_t *)hash * 1099511628211U + ((const uint8_t *)bytes)[i];
    return true;
}

// Does some work with the library, and hashes its output.
typedef oc_status (*Job)(oc_context *context, const void *data, uint64_t *hash);

static void assert_whole_or_out_of_memory(Job job, const void *data) {
    oc_context *context = oc_context_new();
    oc_context_set_threads(context, 1);
    uint64_t whole = 0;
    allocations = 0;
    assert_int_equal(job(context, data, &whole), OC_OK);
    long count = allocations, failures = 0;
    for (long failing = 1; failing <= count; failing += 1 + count / TRIALS) {
        uint64_t hash = 0;
        allocations = 0, failing_allocation = failing;
        oc_status status = job(context, data, &hash);
        failing_allocation = 0;
        if (status == OC_OK) {
            assert_true(hash == whole);
        } else {
            assert_int_equal(status, OC_ERROR_MEMORY);
            assert_non_null(strstr(oc_context_error(context), "memory"));
            failures++;
        }
    }
    assert_true(failures > 0);
    oc_context_free(context);
}

static oc_status slice_and_write(oc_context *context, const void *output, uint64_t *hash) {
    oc_settings *settings = NULL;
    oc_model *model = NULL;
    oc_plan *plan = NULL;
    oc_status status = oc_settings_open(context, "reference-clay", &settings);
    if (!status) status = oc_settings_set(context, settings, "preview_width", "16");
    if (!status) status = oc_settings_set(context, settings, "preview_height", "16");
    if (!status) status = oc_model_read(context, TWO_WALLS, strlen(TWO_WALLS), &model);
    if (!status) status = oc_slice(context, model, settings, &plan);
    if (!status) status = oc_plan_write(context, plan, *(const oc_plan_output *)output, add_to_hash, hash);
    oc_plan_free(plan);
    oc_model_free(model);
    oc_settings_free(settings);
    return status;
}

static void each_output_of_a_plan_is_whole_or_an_error(void **state) {
    (void)state;
    cJSON_InitHooks(&(cJSON_Hooks){__wrap_malloc, free});
    for (oc_plan_output output = OC_PLAN_GCODE; output <= OC_PLAN_POLYLINES; output++)
        assert_whole_or_out_of_memory(slice_and_write, &output);
}

static oc_status read_model(oc_context *context, const void *data, uint64_t *hash) {
    const Bytes *file = data;
    oc_model *model = NULL;
    oc_status status = oc_model_read(context, file->at, file->size, &model);
    if (!status) status = oc_model_write(context, model, OC_MODEL_STL, add_to_hash, hash);
    oc_model_free(model);
    return status;
}

static void a_model_of_each_format_is_whole_or_an_error(void **state) {
    // Large enough that its lists outgrow the arena's first block while the file is being parsed.
    Mesh mesh = gallery_find("twisted-vase")->build(*state, 0.2);
    for (FileKind kind = 0; kind < FILE_KIND_COUNT; kind++) {
        Bytes file = mesh_file(*state, &mesh, kind);
        assert_whole_or_out_of_memory(read_model, &file);
    }
}

static oc_status read_and_save_project(oc_context *context, const void *data, uint64_t *hash) {
    const Bytes *file = data;
    oc_scene *scene = NULL;
    oc_settings *settings = NULL;
    oc_status status = oc_project_read(context, file->at, file->size, &scene, &settings);
    if (!status) status = oc_scene_write(context, scene, settings, OC_SCENE_LAYOUT, add_to_hash, hash);
    if (!status) status = oc_scene_write(context, scene, settings, OC_SCENE_PROJECT, add_to_hash, hash);
    oc_scene_free(scene);
    oc_settings_free(settings);
    return status;
}

static void a_project_is_whole_or_an_error(void **state) {
    cJSON_InitHooks(NULL); // its parser cannot tell a lack of memory from broken text
    Bytes file;
    assert_ok(*state, file_read(*state, "tests/project/fixtures/format-1.onecoil", 1 << 20, &file));
    assert_whole_or_out_of_memory(read_and_save_project, &file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(each_output_of_a_plan_is_whole_or_an_error),
        TEST(a_model_of_each_format_is_whole_or_an_error),
        TEST(a_project_is_whole_or_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
