// Times each stage of one job, through the public progress callback.
#include "onecoil.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

typedef struct {
    char stage[32];
    double since;
} Stopwatch;

static double seconds_now(void) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    return (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
}

static bool note_stage(void *user, const char *stage, double fraction) {
    (void)fraction;
    Stopwatch *watch = user;
    if (!*stage || !strcmp(stage, watch->stage)) return true;
    double now = seconds_now();
    if (*watch->stage && now - watch->since >= 0.0005) printf("%s %.3f  ", watch->stage, now - watch->since);
    snprintf(watch->stage, sizeof watch->stage, "%s", stage);
    watch->since = now;
    return true;
}

static bool discard(void *user, const void *bytes, size_t size) {
    (void)user, (void)bytes, (void)size;
    return true;
}

static oc_status apply_settings(oc_context *context, oc_settings *settings, char **pairs) {
    oc_status status = OC_OK;
    for (; status == OC_OK && pairs[0] && pairs[1]; pairs += 2)
        status = oc_settings_set(context, settings, pairs[0], pairs[1]);
    return status;
}

// Prints the time to plan again after a change of speed, over that of the full plan.
static oc_status time_replanning(oc_context *context, const oc_model *model, oc_settings *settings) {
    static const char *const SPEEDS[] = {"20", "21"};
    oc_scene *scene = NULL;
    oc_job *job = NULL;
    double seconds[2] = {0};
    oc_status status = oc_scene_new(context, &scene);
    if (status == OC_OK) status = oc_scene_add(context, scene, model, "model", NULL, 0);
    if (status == OC_OK) status = oc_job_new(context, &job);
    for (int i = 0; i < 2 && status == OC_OK; i++) {
        oc_plan *plan = NULL;
        status = oc_settings_set(context, settings, "print_speed", SPEEDS[i]);
        double start = seconds_now();
        if (status == OC_OK) status = oc_job_slice(context, job, scene, settings, &plan);
        seconds[i] = seconds_now() - start;
        oc_plan_free(plan);
    }
    if (status == OC_OK) printf("\n  a new speed %.3f of a full plan", seconds[1] / seconds[0]);
    oc_job_free(job);
    oc_scene_free(scene);
    return status;
}

int main(int argc, char **argv) {
    if (argc < 3 || argc % 2 == 0) {
        fputs("usage: bench-stages MODEL PRINTER [SETTING VALUE]...\n", stderr);
        return 2;
    }
    Stopwatch watch = {"", 0};
    oc_context *context = oc_context_new();
    oc_settings *settings = NULL;
    oc_model *model = NULL;
    oc_plan *plan = NULL;
    oc_status status = oc_settings_open(context, argv[2], &settings);
    if (status == OC_OK) status = apply_settings(context, settings, argv + 3);
    note_stage(&watch, "reading", 0);
    if (status == OC_OK) status = oc_model_open(context, argv[1], &model);
    oc_context_set_progress(context, note_stage, &watch);
    if (status == OC_OK) status = oc_slice(context, model, settings, &plan);
    oc_context_set_progress(context, NULL, NULL);
    note_stage(&watch, "writing", 0);
    if (status == OC_OK) status = oc_plan_write(context, plan, OC_PLAN_GCODE, discard, NULL);
    note_stage(&watch, "done", 1);
    if (status == OC_OK) status = time_replanning(context, model, settings);
    putchar('\n');
    if (status != OC_OK) fprintf(stderr, "bench-stages: %s\n", oc_context_error(context));
    oc_plan_free(plan);
    oc_model_free(model);
    oc_settings_free(settings);
    oc_context_free(context);
    return status != OC_OK;
}
