// The public calls on models.
#include "shapes.h"
#include "support/harness.h"
#include "support/mesh_files.h"

#include <cJSON.h>
#include <string.h>

static Bytes output_of(const Task *task, Bytes file, oc_model_output output) {
    oc_context *context = oc_context_new();
    oc_model *model;
    Capture capture = {task->arena, {0}};
    assert_int_equal(oc_model_read(context, file.at, file.size, &model), OC_OK);
    assert_int_equal(oc_model_write(context, model, output, capture_bytes, &capture), OC_OK);
    oc_model_free(model);
    oc_context_free(context);
    return buffer_bytes(capture.buffer);
}

static double number_at(const cJSON *object, const char *key) {
    return cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

static void info_counts_triangles_as_read_and_parts_as_repaired(void **state) {
    const Task *task = *state;
    Mesh tube = shape_lathe(task, (const double[][2]){{20, 0}, {20, 30}}, 2, 4), box = box_mesh(task, (Vec3){1, 1, 50});
    Mesh both = shape_union(task, &tube, &box);
    Buffer obj = {0};
    buffer_print(task->arena, &obj, "%sf 1 1 2\n", mesh_file(task, &both, FILE_OBJ).at);
    cJSON *info = cJSON_Parse(output_of(task, buffer_bytes(obj), OC_MODEL_JSON).at);
    assert_near(number_at(info, "triangles"), 8 + 12 + 1, 0);
    assert_near(number_at(info, "parts"), 2, 0);
    assert_near(number_at(info, "rims"), 2, 0);
    assert_near(number_at(cJSON_GetObjectItem(info, "repairs"), "degenerate_triangles"), 1, 0);
    for (int axis = 0; axis < 3; axis++)
        assert_near(cJSON_GetNumberValue(cJSON_GetArrayItem(cJSON_GetObjectItem(info, "size"), axis)),
                    axis < 2 ? 40 : 50, 0);
    cJSON_Delete(info);
}

static const char *summary_of_cube(const Task *task, double side, FileKind kind) {
    Mesh cube = box_mesh(task, (Vec3){side, side, side});
    return output_of(task, mesh_file(task, &cube, kind), OC_MODEL_SUMMARY).at;
}

static void small_model_gets_a_hint_unless_it_states_its_unit(void **state) {
    assert_non_null(strstr(summary_of_cube(*state, 0.2, FILE_OBJ), "--scale 1000"));
    assert_non_null(strstr(summary_of_cube(*state, 6, FILE_OBJ), "--scale 25.4"));
    assert_null(strstr(summary_of_cube(*state, 100, FILE_OBJ), "Hint"));
    assert_null(strstr(summary_of_cube(*state, 6, FILE_3MF), "Hint"));
}

static void model_without_area_is_described_but_not_sliced(void **state) {
    Bytes line = text_bytes("v 0 0 0\nv 10 10 10\nv 20 20 20\nf 1 2 3\n");
    assert_non_null(strstr(output_of(*state, line, OC_MODEL_SUMMARY).at, "nothing to print"));
    oc_context *context = oc_context_new();
    oc_model *model;
    oc_settings *settings;
    oc_plan *plan;
    oc_parts *parts;
    assert_int_equal(oc_model_read(context, line.at, line.size, &model), OC_OK);
    assert_int_equal(oc_settings_open(context, "reference-clay", &settings), OC_OK);
    assert_int_equal(oc_slice(context, model, settings, &plan), OC_ERROR_UNPRINTABLE);
    assert_int_equal(oc_split(context, model, settings, &parts), OC_ERROR_UNPRINTABLE);
    oc_settings_free(settings);
    oc_model_free(model);
    oc_context_free(context);
}

static void arrays_are_checked_like_a_file(void **state) {
    (void)state;
    const double vertices[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, NAN, 0, 0};
    const uint32_t triangles[] = {0, 1, 2, 0, 1, 3};
    oc_context *context = oc_context_new();
    oc_model *model;
    assert_int_equal(oc_model_from_arrays(context, vertices, 3, triangles, 1, &model), OC_OK);
    oc_model_free(model);
    assert_int_equal(oc_model_from_arrays(context, vertices, 3, triangles, 2, &model), OC_ERROR_FORMAT);
    assert_non_null(strstr(oc_context_error(context), "triangle 1"));
    assert_null(model);
    assert_int_equal(oc_model_from_arrays(context, vertices, 4, triangles, 1, &model), OC_ERROR_FORMAT);
    assert_int_equal(oc_model_from_arrays(context, vertices, 3, triangles, SIZE_MAX, &model), OC_ERROR_LIMIT);
    assert_int_equal(oc_model_from_arrays(context, NULL, 3, triangles, 1, &model), OC_ERROR_USAGE);
    assert_int_equal(oc_model_open(context, NULL, &model), OC_ERROR_USAGE);
    assert_int_equal(oc_model_write(context, NULL, OC_MODEL_JSON, capture_bytes, NULL), OC_ERROR_USAGE);
    oc_context_free(context);
}

static bool count_down(void *calls_left, const char *stage, double fraction) {
    (void)stage, (void)fraction;
    return (*(int *)calls_left)-- > 0;
}

// Cancelling jumps out as a failed allocation does, so under AddressSanitizer this shows that no handle leaks.
static void reading_can_be_cancelled_at_every_step(void **state) {
    Mesh box = box_mesh(*state, (Vec3){1, 2, 3});
    oc_context *context = oc_context_new();
    for (int kind = 0; kind < FILE_KIND_COUNT; kind++) {
        Bytes file = mesh_file(*state, &box, kind);
        oc_model *model = NULL;
        for (int allowed = 0; !model; allowed++) {
            int calls_left = allowed;
            oc_context_set_progress(context, count_down, &calls_left);
            oc_status status = oc_model_read(context, file.at, file.size, &model);
            assert_int_equal(status, calls_left < 0 ? OC_ERROR_CANCELLED : OC_OK);
            assert_true(allowed > 0 || !model);
        }
        oc_model_free(model);
    }
    oc_context_free(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(info_counts_triangles_as_read_and_parts_as_repaired),
        TEST(small_model_gets_a_hint_unless_it_states_its_unit),
        TEST(model_without_area_is_described_but_not_sliced),
        TEST(arrays_are_checked_like_a_file),
        TEST(reading_can_be_cancelled_at_every_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
