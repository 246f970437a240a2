// Plans through the public header: figures, arrays, progress, cancelling and bad arguments.
#include "support/public.h"
#include "support/solids.h"

#include "gallery.h"

#include <cJSON.h>
#include <string.h>

enum { RADIUS = 20, HEIGHT = 10, BEAD_WIDTH = 6 };

// Two tubes, planned for the clay rig.
typedef struct {
    Task *task;
    oc_context *context;
    oc_settings *settings;
    oc_model *model;
    oc_plan *plan;
} Job;

static int job_setup(void **state) {
    task_setup(state);
    Task *task = *state;
    Job *job = *state = NEW(task->arena, Job, 1);
    *job = (Job){.task = task, .context = oc_context_new()};
    Mesh left = upright_tube(task, 50, RADIUS, RADIUS, HEIGHT), right = upright_tube(task, 150, RADIUS, RADIUS, HEIGHT);
    Mesh both = shape_union(task, &left, &right);
    return oc_settings_open(job->context, "reference-clay", &job->settings) ||
           oc_settings_set(job->context, job->settings, "preview_width", "64") ||
           oc_settings_set(job->context, job->settings, "preview_height", "48") ||
           model_from_mesh(job->context, &both, &job->model) ||
           oc_slice(job->context, job->model, job->settings, &job->plan);
}

static int job_teardown(void **state) {
    Job *job = *state;
    oc_plan_free(job->plan);
    oc_model_free(job->model);
    oc_settings_free(job->settings);
    oc_context_free(job->context);
    return task_teardown(&(void *){job->task});
}

#define JOB_TEST(name) cmocka_unit_test_setup_teardown(name, job_setup, job_teardown)

static Gathered output_of(const Job *job, oc_plan_output output) {
    Gathered gathered = {.arena = job->task->arena};
    assert_int_equal(oc_plan_write(job->context, job->plan, output, gather, &gathered), OC_OK);
    return gathered;
}

static double figure(const Job *job, const char *key) {
    double value = NAN;
    assert_int_equal(oc_plan_figure(job->context, job->plan, key, &value), OC_OK);
    return value;
}

static const float *array_of(const Job *job, oc_array array) {
    float *values = NEW(job->task->arena, float, oc_plan_move_count(job->plan, OC_TOOLPATH_SHELL));
    assert_int_equal(oc_plan_array(job->context, job->plan, OC_TOOLPATH_SHELL, array, values), OC_OK);
    return values;
}

static oc_status slice_again(Job *job) {
    oc_plan_free(job->plan);
    return oc_slice(job->context, job->model, job->settings, &job->plan);
}

static void assert_same_bytes(Gathered a, Gathered b) {
    assert_int_equal(a.bytes.count, b.bytes.count);
    assert_true(memcmp(a.bytes.at, b.bytes.at, (size_t)a.bytes.count) == 0);
}

static void every_number_of_the_report_is_a_figure(void **state) {
    const Job *job = *state;
    assert_near(figure(job, "paths"), 2, 0);
    assert_near(figure(job, "layers"), HEIGHT, 0);
    cJSON *report = cJSON_Parse(output_of(job, OC_PLAN_REPORT).bytes.at);
    for (const cJSON *item = report->child; item; item = item->next)
        if (cJSON_IsNumber(item)) assert_near(figure(job, item->string), item->valuedouble, 1e-6);
    assert_int_equal(cJSON_GetArraySize(cJSON_GetObjectItem(report, "path_list")), 2);
    assert_int_equal(cJSON_GetArraySize(cJSON_GetObjectItem(report, "breaks")), 1);
    cJSON_Delete(report);
}

static void the_arrays_lay_two_tubes_one_after_the_other(void **state) {
    const Job *job = *state;
    const float *x = array_of(job, OC_ARRAY_X), *y = array_of(job, OC_ARRAY_Y), *z = array_of(job, OC_ARRAY_Z);
    const float *width = array_of(job, OC_ARRAY_WIDTH), *thickness = array_of(job, OC_ARRAY_THICKNESS);
    const float *role = array_of(job, OC_ARRAY_ROLE), *path = array_of(job, OC_ARRAY_PATH);
    const float *seconds = array_of(job, OC_ARRAY_SECONDS), *overhang = array_of(job, OC_ARRAY_OVERHANG);
    const float *layer = array_of(job, OC_ARRAY_LAYER);
    int last = (int)oc_plan_move_count(job->plan, OC_TOOLPATH_SHELL) - 1;
    double volumes[2] = {0, 0};
    for (int i = 1; i <= last; i++) {
        assert_between(path[i], path[i - 1], 1);
        assert_true(seconds[i] >= seconds[i - 1]);
        assert_true((role[i] == OC_ROLE_TRAVEL) == (width[i] == 0));
        if (role[i] == OC_ROLE_TRAVEL) continue;
        assert_near(hypot(fabs(x[i] - 235.0) - 50, y[i] - 185.0), RADIUS, 0.2);
        assert_near(z[i], layer[i] + 1, 1.01);
        assert_near(overhang[i], 0, 0.05);
        volumes[path[i] > 0] += hypotf(x[i] - x[i - 1], y[i] - y[i - 1]) * width[i] * thickness[i];
    }
    double wall_mm3 = 2 * PI * RADIUS * HEIGHT * BEAD_WIDTH;
    assert_near(volumes[0], wall_mm3, 0.06 * wall_mm3);
    assert_near(volumes[1], wall_mm3, 0.06 * wall_mm3);
    assert_near(seconds[last] / 60, figure(job, "minutes"), 1e-3);
}

static void a_plan_outlives_its_model_settings_and_context(void **state) {
    Job *job = *state;
    Gathered before = output_of(job, OC_PLAN_GCODE), report = output_of(job, OC_PLAN_REPORT);
    oc_model_free(job->model);
    oc_settings_free(job->settings);
    oc_context_free(job->context);
    *job = (Job){.task = job->task, .context = oc_context_new(), .plan = job->plan};
    assert_same_bytes(before, output_of(job, OC_PLAN_GCODE));
    assert_same_bytes(report, output_of(job, OC_PLAN_REPORT));
}

static void every_output_is_the_same_for_any_thread_count(void **state) {
    static const char *const EXAMPLES[] = {"branching-vase", "crown", "dome", "mask"};
    Job *job = *state;
    assert_int_equal(oc_settings_set(job->context, job->settings, "supports", "true"), OC_OK);
    for (int e = 0; e < COUNT_OF(EXAMPLES); e++) {
        Mesh mesh = gallery_find(EXAMPLES[e])->build(job->task, 0.3);
        Gathered first[OC_PLAN_SUPPORT_STL + 1];
        for (int threads = 1; threads <= 5; threads += 4) {
            oc_context_set_threads(job->context, threads);
            oc_model_free(job->model);
            assert_int_equal(model_from_mesh(job->context, &mesh, &job->model), OC_OK);
            assert_int_equal(slice_again(job), OC_OK);
            for (int output = 0; output < COUNT_OF(first); output++) {
                if (threads == 1)
                    first[output] = output_of(job, output);
                else
                    assert_same_bytes(first[output], output_of(job, output));
            }
        }
    }
}

typedef struct {
    int calls, cancel_at;
    double fraction;
    bool went_back;
} Watcher;

static bool watch(void *user, const char *stage, double fraction) {
    Watcher *watcher = user;
    watcher->went_back |= fraction < watcher->fraction || !*stage;
    watcher->fraction = fraction;
    return ++watcher->calls != watcher->cancel_at;
}

static void progress_rises_to_one_and_each_report_can_cancel(void **state) {
    Job *job = *state;
    Watcher watcher = {0};
    oc_context_set_threads(job->context, 1);
    oc_context_set_progress(job->context, watch, &watcher);
    assert_int_equal(slice_again(job), OC_OK);
    assert_false(watcher.went_back);
    assert_near(watcher.fraction, 1, 0);
    int calls = watcher.calls;
    assert_true(calls >= 5);
    for (int cancel_at = 1; cancel_at <= calls; cancel_at++) {
        watcher = (Watcher){.cancel_at = cancel_at};
        assert_int_equal(slice_again(job), OC_ERROR_CANCELLED);
        assert_null(job->plan);
        assert_int_equal(watcher.calls, cancel_at);
    }
    assert_int_equal(slice_again(job), OC_OK);
    assert_string_equal(oc_context_error(job->context), "");
}

static bool refuse_output(void *calls, const void *bytes, size_t size) {
    (void)bytes, (void)size;
    ++*(int *)calls;
    return false;
}

static void a_sink_that_refuses_is_not_called_again(void **state) {
    const Job *job = *state;
    for (int output = 0; output <= OC_PLAN_POLYLINES; output++) {
        int calls = 0;
        assert_int_equal(oc_plan_write(job->context, job->plan, output, refuse_output, &calls), OC_ERROR_FILE);
        assert_int_equal(calls, 1);
    }
}

#define assert_misuse(call)                                                                                            \
    do {                                                                                                               \
        assert_int_equal(call, OC_ERROR_USAGE);                                                                        \
        assert_true(*oc_context_error(context));                                                                       \
    } while (0)

static void null_and_unknown_arguments_are_refused_with_a_reason(void **state) {
    const Job *job = *state;
    oc_context *context = job->context;
    oc_plan *plan = job->plan;
    Gathered output = {.arena = job->task->arena};
    double value;
    float values[1];
    assert_misuse(oc_slice(context, NULL, job->settings, &plan));
    assert_null(plan);
    assert_misuse(oc_slice(context, job->model, NULL, &plan));
    assert_misuse(oc_slice(context, job->model, job->settings, NULL));
    assert_int_equal(oc_slice(NULL, job->model, job->settings, &plan), OC_ERROR_USAGE);
    assert_misuse(oc_plan_write(context, NULL, OC_PLAN_GCODE, gather, &output));
    assert_misuse(oc_plan_write(context, job->plan, OC_PLAN_GCODE, NULL, NULL));
    assert_misuse(oc_plan_write(context, job->plan, (oc_plan_output)99, gather, &output));
    assert_misuse(oc_plan_write(context, job->plan, OC_PLAN_SUPPORT_GCODE, gather, &output));
    assert_misuse(oc_plan_figure(context, NULL, "paths", &value));
    assert_misuse(oc_plan_figure(context, job->plan, NULL, &value));
    assert_misuse(oc_plan_figure(context, job->plan, "paths", NULL));
    assert_misuse(oc_plan_figure(context, job->plan, "pots", &value));
    assert_misuse(oc_plan_array(context, NULL, OC_TOOLPATH_SHELL, OC_ARRAY_X, values));
    assert_misuse(oc_plan_array(context, job->plan, OC_TOOLPATH_SHELL, OC_ARRAY_X, NULL));
    assert_misuse(oc_plan_array(context, job->plan, OC_TOOLPATH_SHELL, (oc_array)99, values));
    assert_misuse(oc_plan_array(context, job->plan, (oc_toolpath)99, OC_ARRAY_X, values));
    assert_int_equal(output.bytes.count, 0);
    assert_int_equal(oc_plan_move_count(NULL, OC_TOOLPATH_SHELL), 0);
    assert_int_equal(oc_plan_move_count(job->plan, OC_TOOLPATH_SUPPORTS), 0);
}

static void every_other_call_refuses_null_too(void **state) {
    const Job *job = *state;
    oc_context *context = job->context;
    const char *value;
    oc_settings *settings;
    oc_model *model;
    oc_plan *plan;
    oc_check *check;
    oc_parts *parts;
    assert_misuse(oc_settings_open(context, NULL, &settings));
    assert_misuse(oc_settings_open(context, "reference-clay", NULL));
    assert_misuse(oc_settings_read(context, NULL, 1, &settings));
    assert_misuse(oc_settings_set(context, NULL, "scale", "1"));
    assert_misuse(oc_settings_set(context, job->settings, NULL, "1"));
    assert_misuse(oc_settings_set(context, job->settings, "scale", NULL));
    assert_misuse(oc_settings_get(context, NULL, "scale", &value));
    assert_misuse(oc_settings_get(context, job->settings, "scale", NULL));
    assert_misuse(oc_settings_write(context, NULL, OC_SETTINGS_INI, gather, NULL));
    assert_misuse(oc_model_open(context, NULL, &model));
    assert_misuse(oc_model_read(context, NULL, 1, &model));
    assert_misuse(oc_model_from_arrays(context, NULL, 3, NULL, 1, &model));
    assert_misuse(oc_model_write(context, NULL, OC_MODEL_JSON, gather, NULL));
    assert_misuse(oc_calibrate(context, NULL, job->settings, &plan));
    assert_misuse(oc_calibrate(context, "flow", NULL, &plan));
    assert_misuse(oc_check_open(context, NULL, job->settings, &check));
    assert_misuse(oc_check_read(context, "G1 X1", 5, NULL, &check));
    assert_misuse(oc_check_write(context, NULL, OC_CHECK_JSON, gather, NULL));
    assert_misuse(oc_split(context, NULL, job->settings, &parts));
    assert_misuse(oc_split(context, job->model, job->settings, NULL));
    assert_misuse(oc_parts_write(context, NULL, OC_PARTS_JSON, gather, NULL));
    assert_misuse(oc_parts_write_stl(context, NULL, 0, gather, NULL));
    assert_false(oc_check_passed(NULL));
    assert_int_equal(oc_parts_count(NULL), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        JOB_TEST(every_number_of_the_report_is_a_figure),
        JOB_TEST(the_arrays_lay_two_tubes_one_after_the_other),
        JOB_TEST(a_plan_outlives_its_model_settings_and_context),
        JOB_TEST(every_output_is_the_same_for_any_thread_count),
        JOB_TEST(progress_rises_to_one_and_each_report_can_cancel),
        JOB_TEST(a_sink_that_refuses_is_not_called_again),
        JOB_TEST(null_and_unknown_arguments_are_refused_with_a_reason),
        JOB_TEST(every_other_call_refuses_null_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
