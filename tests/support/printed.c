// The parser knows only what onecoil writes, and takes E to be filament of 1.75 mm.
#include "support/printed.h"

#include "shapes.h"

#include <cJSON.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    GcodeStep step;
    double e, retracted;
    bool relative_e, relative_moves, in_custom, in_run;
} GcodeState;

static bool starts(const char *line, const char *words) { return strncmp(line, words, strlen(words)) == 0; }

static bool is_code(const char *line, const char *code) {
    return starts(line, code) && strchr(" \n", line[strlen(code)]);
}

static double word(const char *line, char letter, double otherwise) {
    for (; !strchr(";\n", *line); line++)
        if (line[0] == ' ' && line[1] == letter) return strtod(line + 2, NULL);
    return otherwise;
}

static void read_move(Arena *arena, const char *line, GcodeState *state, Printed *print) {
    GcodeStep *step = &state->step;
    Vec3 from = step->from = step->to;
    step->to = state->relative_moves
                   ? vec_add(from, (Vec3){word(line, 'X', 0), word(line, 'Y', 0), word(line, 'Z', 0)})
                   : (Vec3){word(line, 'X', from.x), word(line, 'Y', from.y), word(line, 'Z', from.z)};
    step->speed = word(line, 'F', step->speed * 60) / 60;
    double e = state->relative_e ? word(line, 'E', 0) : word(line, 'E', state->e) - state->e;
    state->e += e;
    step->volume = max(0, e - state->retracted) * PI * square(1.75 / 2);
    state->retracted = state->in_custom && !print->beads.count ? 0 : max(0, state->retracted - e);
    step->is_bead = !state->in_custom && e > 0 && step_length(step) > 0;
    step->pauses = print->pause_count;
    PUSH(arena, print->steps, *step);
    if (step->is_bead) PUSH(arena, print->beads, *step);
    step->knows_xy |= !isnan(word(line, 'X', NAN));
    print->runs += step->is_bead && !step->is_skirt && !state->in_run;
    state->in_run = step->is_bead && (state->in_run || !step->is_skirt);
}

static void read_line(Arena *arena, const char *line, GcodeState *state, Printed *print) {
    if (is_code(line, "G1") || is_code(line, "G0")) read_move(arena, line, state, print);
    if (starts(line, ";TYPE:")) {
        state->in_custom = starts(line, ";TYPE:Custom");
        state->step.is_skirt = starts(line, ";TYPE:Skirt");
    }
    if (is_code(line, "G28")) state->step.knows_xy = false;
    if (is_code(line, "G90") || is_code(line, "G91")) state->relative_moves = is_code(line, "G91");
    if (is_code(line, "M82") || is_code(line, "M83")) state->relative_e = is_code(line, "M83");
    if (is_code(line, "G92"))
        state->e = word(line, 'E', state->e), state->step.to.z = word(line, 'Z', state->step.to.z);
    if (is_code(line, "M104") || is_code(line, "M109"))
        state->step.nozzle_temperature = (int)word(line, 'S', word(line, 'R', 0));
    if (is_code(line, "M106") || is_code(line, "M107")) state->step.fan_pwm = (int)word(line, 'S', 0);
    static const char *const WAITS[] = {"M0", "M1", "M25", "M291", "M600", "M601", "PAUSE", "M400 U1"};
    for (int i = 0; i < COUNT_OF(WAITS); i++) print->pause_count += is_code(line, WAITS[i]) && print->beads.count;
}

static double number(const cJSON *object, const char *key) {
    return cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
}

static ListedPause listed(const cJSON *entry) {
    ListedPause pause = {.height = number(entry, "height"), .minute = number(entry, "minute")};
    strncpy(pause.cause, cJSON_GetStringValue(cJSON_GetObjectItem(entry, "cause")), sizeof pause.cause - 1);
    return pause;
}

static void read_report(Arena *arena, Printed *print) {
    cJSON *report = cJSON_Parse(print->report), *entry, *size = cJSON_GetObjectItem(report, "size");
    print->paths = (int)number(report, "paths");
    print->minutes = number(report, "minutes");
    print->volume_mm3 = number(report, "volume_mm3");
    print->size =
        (Vec3){size->child->valuedouble, size->child->next->valuedouble, size->child->next->next->valuedouble};
    cJSON_ArrayForEach(entry, cJSON_GetObjectItem(report, "pauses")) PUSH(arena, print->pauses, listed(entry));
    cJSON_ArrayForEach(entry, cJSON_GetObjectItem(report, "breaks")) PUSH(arena, print->breaks, listed(entry));
    cJSON_Delete(report);
}

static oc_status apply(Arena *arena, oc_context *context, oc_settings *settings, const char *changes) {
    char *rest = NULL;
    for (char *name = strtok_r(arena_string(arena, changes), "|", &rest); name; name = strtok_r(NULL, "|", &rest)) {
        char *value = strchr(name, '=');
        *value++ = '\0';
        TRY(oc_settings_set(context, settings, name, value));
    }
    return OC_OK;
}

// Returns the error, or "".
static const char *run_job(Arena *arena, const Mesh *mesh, const char *printer, const char *changes,
                           oc_plan_output output, Printed *print) {
    oc_context *context = oc_context_new();
    oc_settings *settings = NULL;
    oc_model *model = NULL;
    oc_plan *plan = NULL;
    oc_check *check = NULL;
    Gathered gcode = {.arena = arena}, report = gcode, findings = gcode;
    oc_context_set_threads(context, 1);
    bool failed = oc_settings_open(context, printer, &settings) || apply(arena, context, settings, changes) ||
                  model_from_mesh(context, mesh, &model) || oc_slice(context, model, settings, &plan) ||
                  oc_plan_write(context, plan, output, gather, &gcode) ||
                  oc_plan_write(context, plan, OC_PLAN_REPORT, gather, &report) ||
                  oc_check_read(context, gcode.bytes.at, (size_t)gcode.bytes.count, settings, &check) ||
                  oc_check_write(context, check, OC_CHECK_SUMMARY, gather, &findings);
    const char *error = failed                   ? arena_string(arena, oc_context_error(context))
                        : oc_check_passed(check) ? ""
                                                 : findings.bytes.at;
    oc_check_free(check);
    oc_plan_free(plan);
    oc_model_free(model);
    oc_settings_free(settings);
    oc_context_free(context);
    *print = (Printed){.gcode = gcode.bytes.at, .report = report.bytes.at};
    return error;
}

static Printed read_output(Arena *arena, const Mesh *mesh, const char *printer, const char *changes,
                           oc_plan_output output) {
    Printed print;
    const char *error = run_job(arena, mesh, printer, changes, output, &print);
    if (*error) fail_msg("%s with %s: %s", printer, changes, error);
    GcodeState state = {.in_custom = true};
    for (const char *line = print.gcode; line && *line; line = strchr(line, '\n') + 1)
        read_line(arena, line, &state, &print);
    read_report(arena, &print);
    return print;
}

Printed printed(const Task *task, const Mesh *mesh, const char *printer, const char *changes) {
    Printed print = read_output(task->arena, mesh, printer, changes, OC_PLAN_GCODE);
    assert_int_equal(print.paths, print.runs);
    assert_int_equal(print.breaks.count, print.runs - 1);
    assert_int_equal(print.pauses.count, print.pause_count);
    return print;
}

Printed printed_supports(const Task *task, const Mesh *mesh, const char *printer, const char *changes) {
    return read_output(task->arena, mesh, printer, changes, OC_PLAN_SUPPORT_GCODE);
}

void assert_job_refused(const Task *task, const Mesh *mesh, const char *printer, const char *changes,
                        const char *words) {
    Printed print;
    const char *error = run_job(task->arena, mesh, printer, changes, OC_PLAN_GCODE, &print);
    if (print.gcode || !strstr(error, words)) fail_msg("%s: expected \"%s\", but got \"%s\"", changes, words, error);
}

double volume_between(const Printed *print, double lo, double hi) {
    double volume = 0;
    EACH_STEP(bead, print->beads)
    if (bead->to.z > lo && bead->to.z <= hi) volume += bead->volume;
    return volume;
}

static Vec3 wavy_point(double u, double v, const void *data) {
    (void)data;
    return (Vec3){40 * cos(2 * PI * u), 40 * sin(2 * PI * u), v * (30 + 5 * cos(6 * PI * u))};
}

Mesh wavy_rimmed_tube(const Task *task) { return shape_sheet(task, wavy_point, NULL, 72, 6); }
