// Projects through the library, and lists that were edited or come from another release.
#include "project/archive.h"
#include "support/public.h"

#include <string.h>

static const char CUP[] = "onecoil pot 1\nhandle = 20 0\nhandle = 20 10\n";

static oc_status open_list(const Task *task, oc_context *context, const char *list, oc_scene **scene,
                           oc_settings **settings) {
    ArchivedFile files[] = {{"onecoil-project.json", {list, strlen(list)}}, {"cup", {CUP, strlen(CUP)}}};
    Gathered file = {task->arena, {0}};
    Writer writer = writer_new(task->arena, gather, &file);
    assert_ok(task, archive_write(task, &(Archive){files, COUNT_OF(files), 0}, &writer));
    assert_ok(task, writer_finish(task, &writer));
    assert_true(oc_is_project(file.bytes.at, 64));
    return oc_project_read(context, file.bytes.at, (size_t)file.bytes.count, scene, settings);
}

static void a_project_gives_back_its_files_and_outlives_its_bytes(void **state) {
    const Task *task = *state;
    Task scratch = task_scratch(task);
    oc_context *context = oc_context_new();
    oc_scene *scene;
    oc_settings *settings;
    assert_int_equal(
        open_list(&scratch, context,
                  "{\"format\": 1, \"printer\": {\"bead_width\": 4, \"printer_name\": \"Mine\"},"
                  "\"models\": [{\"name\": \"a\\nb\", \"file\": \"cup\", \"settings\": {\"copies\": \"2\"}}]}",
                  &scene, &settings),
        OC_OK);
    arena_free(scratch.arena);
    Gathered file = {task->arena, {0}}, described = file;
    assert_int_equal(oc_scene_write_file(context, scene, 0, gather, &file), OC_OK);
    assert_string_equal(file.bytes.at, CUP);
    assert_int_equal(oc_scene_write_file(context, scene, 1, gather, &file), OC_ERROR_USAGE);
    assert_int_equal(oc_scene_write(context, scene, NULL, OC_SCENE_JSON, gather, &described), OC_OK);
    assert_non_null(strstr(described.bytes.at, "\"a b\""));
    oc_plan *plan;
    assert_int_equal(oc_slice_scene(context, scene, settings, &plan), OC_OK);
    oc_scene_free(scene);
    const char *name;
    assert_int_equal(oc_settings_get(context, settings, "printer_name", &name), OC_OK);
    assert_string_equal(name, "Mine");
    double volume;
    assert_int_equal(oc_plan_figure(context, plan, "volume_mm3", &volume), OC_OK);
    assert_near(volume, 2 * 2 * PI * 20 * 10 * 4, 200);
    oc_plan_free(plan);
    oc_settings_free(settings);
    oc_context_free(context);
}

static void a_list_that_cannot_be_followed_is_refused_whole(void **state) {
    static const char *const LISTS[][2] = {
        {"{\"format\": 2}", "update onecoil"},
        {"{\"format\": 1", "broken"},
        {"{\"format\": 1, \"models\": [{\"name\": \"a\", \"file\": \"../cup\"}]}", "missing"},
        {"{\"format\": 1, \"models\": [], \"printer\": {\"api_key\": \"AB12\"}}", "\"api_key\""},
        {"{\"format\": 1, \"models\": [], \"piece\": {\"scale\": -1}}", "scale must be"},
        {"{\"format\": 1, \"models\": [], \"picture\": {\"name\": \"a.png\", \"file\": \"cup\"}}",
         "a.png: this is not"},
    };
    oc_context *context = oc_context_new();
    for (int i = 0; i < COUNT_OF(LISTS); i++) {
        oc_scene *scene;
        oc_settings *settings;
        assert_int_not_equal(open_list(*state, context, LISTS[i][0], &scene, &settings), OC_OK);
        assert_true(!scene && !settings);
        if (!strstr(oc_context_error(context), LISTS[i][1])) fail_msg("%s", oc_context_error(context));
    }
    oc_context_free(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_project_gives_back_its_files_and_outlives_its_bytes),
        TEST(a_list_that_cannot_be_followed_is_refused_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
