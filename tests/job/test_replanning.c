// A job that plans again only what changed must give what a fresh plan gives.
#include "job/first_stage.h"
#include "support/prints.h"
#include "support/public.h"
#include "support/rims.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const Task *task;
    oc_context *context;
    oc_model *model;
    oc_scene *scene;
    oc_settings *settings;
    oc_job *job;
} Bench;

// A wavy rim, a second part and a leaning wall, so that most settings have something to change.
static Bench bench_new(const Task *task) {
    Bench bench = {.task = task, .context = oc_context_new()};
    Mesh wavy = wavy_tube(task, (WavyTube){.radius = 14, .height = 12, .waves = {{2, 1.5, 0}}});
    Mesh cone = plain_tube(task, 6, 12, 8);
    cone = shape_moved(task, &cone, (Vec3){40, 0, 0});
    Mesh both = shape_union(task, &wavy, &cone);
    oc_context_set_threads(bench.context, 1);
    assert_int_equal(model_from_mesh(bench.context, &both, &bench.model), OC_OK);
    assert_int_equal(oc_scene_new(bench.context, &bench.scene), OC_OK);
    assert_int_equal(oc_scene_add(bench.context, bench.scene, bench.model, "pair", NULL, 0), OC_OK);
    assert_int_equal(oc_settings_open(bench.context, "generic-clay", &bench.settings), OC_OK);
    assert_int_equal(oc_job_new(bench.context, &bench.job), OC_OK);
    return bench;
}

static void bench_free(Bench *bench) {
    oc_job_free(bench->job);
    oc_settings_free(bench->settings);
    oc_scene_free(bench->scene);
    oc_model_free(bench->model);
    oc_context_free(bench->context);
}

static void set(const Bench *bench, const char *name, const char *value) {
    if (oc_settings_set(bench->context, bench->settings, name, value) != OC_OK)
        fail_msg("%s", oc_context_error(bench->context));
}

// Returns the G-code and the report, or the error. Frees the plan.
static const char *outcome(const Bench *bench, Arena *arena, oc_plan *plan) {
    if (!plan) return arena_string(arena, oc_context_error(bench->context));
    Gathered text = {.arena = arena};
    assert_int_equal(oc_plan_write(bench->context, plan, OC_PLAN_GCODE, gather, &text), OC_OK);
    assert_int_equal(oc_plan_write(bench->context, plan, OC_PLAN_REPORT, gather, &text), OC_OK);
    oc_plan_free(plan);
    return text.bytes.at;
}

static const char *replanned(const Bench *bench, Arena *arena) {
    oc_plan *plan;
    oc_job_slice(bench->context, bench->job, bench->scene, bench->settings, &plan);
    return outcome(bench, arena, plan);
}

static const char *fresh(const Bench *bench, Arena *arena) {
    oc_plan *plan;
    oc_slice_scene(bench->context, bench->scene, bench->settings, &plan);
    return outcome(bench, arena, plan);
}

static const char *another_text(const char *name) {
    static const char *const TEXTS[][2] = {
        {"patch_textures", "weave"}, {"by_height", "4-8 bead_width=3.5"}, {"pause_at", "7"},
        {"place", "60,70"},          {"texture_wave", "0,1,0,-1"},        {"screen_thumbnails", "16x16"},
        {"skipped_commands", "M0"}};
    for (int i = 0; i < COUNT_OF(TEXTS); i++)
        if (strcmp(name, TEXTS[i][0]) == 0) return TEXTS[i][1];
    return strstr(name, "_gcode") ? "G28" : "other";
}

static const char *another_value(Arena *arena, const Setting *row, const char *value) {
    if (row->kind == SETTING_TEXT) return another_text(row->name);
    if (row->kind == SETTING_FLAG) return strcmp(value, "true") == 0 ? "false" : "true";
    if (row->kind == SETTING_CHOICE)
        return arena_string(arena, setting_choice(row, strcmp(value, setting_choice(row, 0).name) == 0).name);
    double now = strtod(value, NULL), other = now == 0                 ? min(3, row->max)
                                              : now * 1.25 <= row->max ? now * 1.25
                                                                       : now * 0.8;
    return number_print(arena, row->kind == SETTING_WHOLE ? ceil(other) : max(other, row->min));
}

// Returns how many settings changed the outcome.
static int change_each_setting(const Bench *bench, Stage from) {
    const char *usual = replanned(bench, bench->task->arena);
    assert_non_null(strstr(usual, "\"paths\""));
    int effective = 0;
    for (const Setting *row = setting_table; row < setting_table + setting_rows; row++) {
        if (row->kind == SETTING_GROUP || setting_first_stage(row) < from) continue;
        Arena *arena = arena_child(bench->task->arena);
        const char *value;
        assert_int_equal(oc_settings_get(bench->context, bench->settings, row->name, &value), OC_OK);
        value = arena_string(arena, value);
        set(bench, row->name, another_value(arena, row, value));
        const char *changed = replanned(bench, arena);
        if (strcmp(changed, fresh(bench, arena)) != 0) fail_msg("%s is read before its stage", row->name);
        effective += strcmp(changed, usual) != 0;
        set(bench, row->name, value);
        if (strcmp(replanned(bench, arena), usual) != 0) fail_msg("changing %s back leaves a trace", row->name);
        arena_free(arena);
    }
    return effective;
}

static void every_setting_gives_the_bytes_of_a_fresh_plan(void **state) {
    Bench bench = bench_new(*state);
    assert_between(change_each_setting(&bench, STAGE_PLACE), setting_rows / 3.0, setting_rows);
    bench_free(&bench);
}

static void so_does_each_late_one_with_a_texture_supports_and_a_cartridge(void **state) {
    static const char *const CHANGES[][2] = {{"texture", "noise"},    {"supports", "true"},
                                             {"cartridge_ml", "3"},   {"prime_amount", "40"},
                                             {"min_layer_time", "6"}, {"partial_supports", "true"}};
    Bench bench = bench_new(*state);
    for (int i = 0; i < COUNT_OF(CHANGES); i++) set(&bench, CHANGES[i][0], CHANGES[i][1]);
    assert_between(change_each_setting(&bench, STAGE_PATHS), 30, setting_rows);
    bench_free(&bench);
}

static void models_are_arranged_again_when_their_walls_spread(void **state) {
    static const char *const CHANGES[][2] = {{"texture", "noise"}, {"texture_depth", "0.5"}, {"wall_beads", "2"}};
    Bench bench = bench_new(*state);
    Arena *arena = bench.task->arena;
    set(&bench, "copies", "2");
    assert_non_null(strstr(replanned(&bench, arena), "\"paths\""));
    for (int i = 0; i < COUNT_OF(CHANGES); i++) {
        set(&bench, CHANGES[i][0], CHANGES[i][1]);
        if (strcmp(replanned(&bench, arena), fresh(&bench, arena)) != 0) fail_msg("%s moves nothing", CHANGES[i][0]);
    }
    bench_free(&bench);
}

static bool note_stage(void *seen, const char *stage, double fraction) {
    (void)fraction;
    if (!strstr(seen, stage)) snprintf((char *)seen + strlen(seen), 20, "%s ", stage);
    return true;
}

static void a_change_of_speed_flow_or_temperature_runs_only_the_last_stage(void **state) {
    static const char *const CHANGES[][2] = {{"print_speed", "40"}, {"flow", "1.1"}, {"nozzle_temperature", "200"}};
    Bench bench = bench_new(*state);
    replanned(&bench, bench.task->arena);
    for (int i = 0; i < COUNT_OF(CHANGES); i++) {
        char seen[400] = "";
        oc_plan *plan;
        set(&bench, CHANGES[i][0], CHANGES[i][1]);
        oc_context_set_progress(bench.context, note_stage, seen);
        assert_int_equal(oc_job_slice(bench.context, bench.job, bench.scene, bench.settings, &plan), OC_OK);
        oc_context_set_progress(bench.context, NULL, NULL);
        assert_string_equal(seen, "timing done ");
        oc_plan_free(plan);
    }
    bench_free(&bench);
}

static void a_plan_outlives_its_job_and_a_changed_scene_is_seen(void **state) {
    Bench bench = bench_new(*state);
    Arena *arena = bench.task->arena;
    const char *usual = fresh(&bench, arena);
    oc_plan *first;
    assert_int_equal(oc_job_slice(bench.context, bench.job, bench.scene, bench.settings, &first), OC_OK);
    assert_int_equal(oc_scene_set(bench.context, bench.scene, 0, "scale", "1.2"), OC_OK);
    assert_string_equal(replanned(&bench, arena), fresh(&bench, arena));
    oc_job_free(bench.job);
    bench.job = NULL;
    assert_string_equal(outcome(&bench, arena, first), usual);
    bench_free(&bench);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_setting_gives_the_bytes_of_a_fresh_plan),
        TEST(so_does_each_late_one_with_a_texture_supports_and_a_cartridge),
        TEST(models_are_arranged_again_when_their_walls_spread),
        TEST(a_change_of_speed_flow_or_temperature_runs_only_the_last_stage),
        TEST(a_plan_outlives_its_job_and_a_changed_scene_is_seen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
