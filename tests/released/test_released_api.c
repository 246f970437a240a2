// A program written against release 1.0: it sees only that header, and expects that release's settings and report.
#include "onecoil-1.0.h"

#include "base/file.h"
#include "gallery.h"
#include "support/public.h"

#include <cjson/cJSON.h>
#include <string.h>

static cJSON *sample(const Task *task, const char *path) {
    Bytes text;
    assert_ok(task, file_read(task, path, 1 << 20, &text));
    return cJSON_ParseWithLength(text.at, text.size);
}

static const cJSON *named(const cJSON *list, const char *name) {
    for (const cJSON *entry = list->child; entry; entry = entry->next)
        if (strcmp(cJSON_GetObjectItem(entry, "name")->valuestring, name) == 0) return entry;
    fail_msg("the setting %s is gone", name);
    return NULL;
}

static void assert_same_meaning(const cJSON *then, const cJSON *now) {
    for (const cJSON *was = then->child; was; was = was->next) {
        const cJSON *is = cJSON_GetObjectItem(now, was->string);
        bool holds = is && cJSON_Compare(was, is, true);
        if (is && strcmp(was->string, "min") == 0) holds = is->valuedouble <= was->valuedouble;
        if (is && strcmp(was->string, "max") == 0) holds = is->valuedouble >= was->valuedouble;
        for (int i = 0; cJSON_IsArray(was) && i < cJSON_GetArraySize(was) && (i == 0 || holds); i++)
            holds = cJSON_Compare(cJSON_GetArrayItem(was, i), cJSON_GetArrayItem(is, i), true);
        if (!holds) fail_msg("%s: its %s has changed", then->child->valuestring, was->string);
    }
}

static void every_setting_keeps_its_name_unit_default_and_range(void **state) {
    const Task *task = *state;
    oc_context *context = oc_context_new();
    Gathered table = {.arena = task->arena};
    assert_int_equal(oc_settings_write(context, NULL, OC_SETTINGS_TABLE, gather, &table), OC_OK);
    cJSON *then = sample(task, "tests/released/settings.json"), *now = cJSON_Parse(table.bytes.at);
    assert_true(cJSON_GetArraySize(then) > 100);
    for (const cJSON *row = then->child; row; row = row->next)
        assert_same_meaning(row, named(cJSON_GetObjectItem(now, "settings"), row->child->valuestring));
    cJSON_Delete(then);
    cJSON_Delete(now);
    oc_context_free(context);
}

static int kind_of(const cJSON *value) { return cJSON_IsBool(value) ? cJSON_True : value->type; }

// Returns how many values were compared.
static int assert_same_shape(const cJSON *then, const cJSON *now, const char *key) {
    if (!now || kind_of(now) != kind_of(then)) {
        fail_msg("the report's %s is gone, or of another kind", key);
        return 0;
    }
    int compared = 1;
    if (cJSON_IsArray(then) && then->child && now->child) compared += assert_same_shape(then->child, now->child, key);
    for (const cJSON *value = then->child; value && cJSON_IsObject(then); value = value->next)
        compared += assert_same_shape(value, cJSON_GetObjectItem(now, value->string), value->string);
    return compared;
}

static void the_report_keeps_every_key(void **state) {
    const Task *task = *state;
    static const char *const CHANGES[][2] = {
        {"up", "y"}, {"supports", "true"}, {"partial_supports", "true"}, {"support_pause", "always"}};
    oc_context *context = oc_context_new();
    oc_settings *settings;
    oc_model *model;
    oc_plan *plan;
    Mesh vase = gallery_find("branching-vase")->build(task, 0.5);
    assert_int_equal(model_from_mesh(context, &vase, &model), OC_OK);
    assert_int_equal(oc_settings_open(context, "reference-clay", &settings), OC_OK);
    for (int i = 0; i < COUNT_OF(CHANGES); i++)
        assert_int_equal(oc_settings_set(context, settings, CHANGES[i][0], CHANGES[i][1]), OC_OK);
    assert_int_equal(oc_slice(context, model, settings, &plan), OC_OK);
    Gathered report = {.arena = task->arena};
    assert_int_equal(oc_plan_write(context, plan, OC_PLAN_REPORT, gather, &report), OC_OK);

    cJSON *then = sample(task, "tests/released/report.json"), *now = cJSON_Parse(report.bytes.at);
    assert_true(assert_same_shape(then, now, "root") > 70); // so its lists were not empty
    for (const cJSON *value = then->child; value; value = value->next)
        if (cJSON_IsNumber(value)) assert_int_equal(oc_plan_figure(context, plan, value->string, &(double){0}), OC_OK);
    double paths;
    assert_int_equal(oc_plan_figure(context, plan, "paths", &paths), OC_OK);
    assert_int_equal(cJSON_GetArraySize(cJSON_GetObjectItem(now, "breaks")), (int)paths - 1);
    cJSON_Delete(then);
    cJSON_Delete(now);
    oc_plan_free(plan);
    oc_model_free(model);
    oc_settings_free(settings);
    oc_context_free(context);
}

static void the_header_keeps_every_declaration_and_value(void **state) {
    const Task *task = *state;
    Bytes then, now;
    assert_ok(task, file_read(task, "tests/released/onecoil-1.0.h", 1 << 20, &then));
    assert_ok(task, file_read(task, "include/onecoil.h", 1 << 20, &now));
    const char *header = text_decode(task->arena, now).at;
    char *lines = arena_string(task->arena, text_decode(task->arena, then).at), *rest;
    int compared = 0;
    for (char *line = strtok_r(lines, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        line += strspn(line, " ");
        if (strncmp(line, "OC_", 3) != 0) continue;
        line[strcspn(line, strncmp(line, "OC_API", 6) == 0 ? ";" : ",")] = '\0';
        if (!strstr(header, line)) fail_msg("the header has lost: %s", line);
        compared++;
    }
    assert_true(compared > 70);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_setting_keeps_its_name_unit_default_and_range),
        TEST(the_report_keeps_every_key),
        TEST(the_header_keeps_every_declaration_and_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
