// A margin grows in proportion when a value and its gain grow together. So a fast and a slow print, each of which had
// a margin of 1 when it fell, give first the ratio of gain to value, and then the value. The walls buckle and give the
// stiffness; the cones yield and give the strength.
#include "calibrate/fit.h"

#include "base/file.h"
#include "calibrate/calibrate.h"

#include <stdlib.h>
#include <string.h>

enum { FAST, SLOW, PACES, MAX_STEPS = 6 };
static const char *const NAMES[FALL_CAUSES][PACES] = {{"wall", "slow-wall"}, {"cone", "slow-cone"}};
static const double FINENESS = 1.5;
// The share of its value at the fall that a bead may have gained since it was laid. With more, it would not hold a
// shape.
static const double MAX_GAINED = 0.95;
static const double SAME_MARGIN = 0.002;

typedef struct {
    double height; // mm; 0 if it was not printed
    Structure structure;
    double stage_height; // of the structure, which ends on a whole layer
} FallenPrint;

static oc_status read_falls(const Task *task, const char *text, FallenPrint falls[FALL_CAUSES][PACES]) {
    static const char SPACES[] = " \t\r\n,;";
    int count = 0;
    for (text += strspn(text, SPACES); *text; text += strspn(text, SPACES), count++) {
        size_t length = strcspn(text, "=");
        FallenPrint *fall = NULL;
        for (int i = 0; i < FALL_CAUSES * PACES; i++)
            if (strlen(NAMES[i / PACES][i % PACES]) == length &&
                strncmp(text, NAMES[i / PACES][i % PACES], length) == 0)
                fall = &falls[i / PACES][i % PACES];
        char *end = NULL;
        double height = fall && text[length] ? strtod(text + length + 1, &end) : 0;
        if (!(height > 0) || !isfinite(height) || !strchr(SPACES, *end) || fall->height > 0)
            return FAIL(task, OC_ERROR_USAGE,
                        "\"%.40s\" is not the fall of a test print; give each of wall, slow-wall, cone "
                        "and slow-cone at most once, with its height in mm, as in wall=62.5",
                        text_one_line(task->arena, text));
        fall->height = height;
        text = end;
    }
    if (count) return OC_OK;
    return FAIL(
        task, OC_ERROR_USAGE,
        "give the heights in mm at which the test prints fell, as in wall=62 slow-wall=70 cone=85 slow-cone=95");
}

static oc_status mesh_fall(const Task *task, const char *name, const Settings *settings, FallenPrint *fall) {
    Plan plan;
    TRY(plan_test_print(task, name, settings, &plan));
    PrintSurvey survey = survey_print(task, &plan.toolpath, &plan.settings);
    const PrintStage *stage = survey.deposit.stages.at, *last = stage + survey.deposit.stages.count - 1;
    double lowest = max(4 * settings->layer_height, 2 * settings->bead_width);
    if (fall->height < lowest || fall->height > last->height + settings->layer_height)
        return FAIL(task, OC_ERROR_USAGE,
                    "%s=%g cannot be used: %s %.0f mm; give the nozzle's height in mm, with the profile that it was "
                    "printed with",
                    name, fall->height,
                    fall->height < lowest ? "nothing is learnt from a fall below" : "that print ends at",
                    fall->height < lowest ? lowest : last->height);
    while (stage < last && stage->height < fall->height - settings->layer_height / 2) stage++;
    fall->structure = mesh_stage(task->arena, &survey.deposit, &survey.elevation, stage, FINENESS);
    fall->stage_height = stage->height;
    return OC_OK;
}

static void set_material(Settings *settings, FallCause cause, double value, double gain) {
    *(cause == FALL_YIELD ? &settings->strength : &settings->stiffness) = value;
    *(cause == FALL_YIELD ? &settings->strength_gain : &settings->stiffness_gain) = gain;
}

// Returns 0 if there is none. Over part of a layer, it goes as the cube of a wall's height, or about as a cone's.
static double margin_at_fall(const Task *task, const FallenPrint *fall, FallCause cause, const Settings *settings) {
    Task scratch = task_scratch(task);
    Response response = (cause == FALL_YIELD ? settle_structure : load_structure)(&scratch, &fall->structure, settings);
    arena_free(scratch.arena);
    return response.failure
               ? 0
               : response.margins[cause] * pow(fall->stage_height / fall->height, cause == FALL_YIELD ? 1.5 : 3);
}

typedef struct {
    double gained;      // as MAX_GAINED, in the fast print
    double value, gain; // that fell the two prints at their heights, in the mean
    double misfit;      // the logarithm of the slow print's margin over the fast one's
} MaterialGuess;

// `scale` is a value near the true one, so that margins stay well within their range.
static MaterialGuess guess(const Task *task, const FallenPrint *falls, FallCause cause, Settings settings, double scale,
                           double gained) {
    const FallenPrint *fast = &falls[falls[FAST].height > 0 ? FAST : SLOW],
                      *slow = &falls[falls[SLOW].height > 0 ? SLOW : FAST];
    double value = scale * (1 - gained), gain = scale * gained / (fast->structure.seconds / 60);
    set_material(&settings, cause, value, gain);
    double a = margin_at_fall(task, fast, cause, &settings),
           b = slow == fast ? a : margin_at_fall(task, slow, cause, &settings);
    return (MaterialGuess){gained, value / sqrt(a * b), gain / sqrt(a * b), log(b / a)};
}

static double four_figures(double value) {
    double unit = value > 0 ? pow(10, 3 - floor(log10(value))) : 1;
    return round(value * unit) / unit;
}

static oc_status fit_cause(const Task *task, const FallenPrint *falls, FallCause cause, Settings *settings,
                           Writer *writer) {
    const char *quantity = cause == FALL_YIELD ? "Strength" : "Stiffness", *const *names = NAMES[cause], *doubt = NULL;
    // The plain weight of the print's height is near its strength, and a wall's modulus is some hundred times that.
    double scale = (cause == FALL_YIELD ? 0.03 : 2) * settings->density * max(falls[FAST].height, falls[SLOW].height);
    MaterialGuess lo = guess(task, falls, cause, *settings, guess(task, falls, cause, *settings, scale, 0).value, 0),
                  best = lo;
    if (falls[FAST].height <= 0 || falls[SLOW].height <= 0) {
        doubt = "One print cannot show a gain, so none is assumed.";
    } else if (lo.misfit >= 0) {
        doubt = "The slow print fell no higher than the fast one, so no gain is assumed.";
    } else {
        MaterialGuess hi = best = guess(task, falls, cause, *settings, lo.value, MAX_GAINED);
        if (hi.misfit < 0) doubt = "The slow print stood longer than a steady gain explains. Print both again.";
        for (int step = 0; !doubt && step < MAX_STEPS && fabs(best.misfit) > SAME_MARGIN; step++) {
            best = guess(task, falls, cause, *settings, lo.value,
                         mix(lo.gained, hi.gained, lo.misfit / (lo.misfit - hi.misfit)));
            *(best.misfit < 0 ? &lo : &hi) = best;
        }
    }
    if (!(best.value > 0) || !(best.value + best.gain < 1e9))
        return FAIL(task, OC_ERROR_UNPRINTABLE,
                    "no value fits the heights of %s and %s; check them, and the profile's bead", names[FAST],
                    names[SLOW]);
    set_material(settings, cause, four_figures(best.value), four_figures(best.gain));
    write_format(writer, "%-10s%.4g kPa, and %.4g more each minute\n", quantity, best.value, best.gain);
    if (doubt) write_format(writer, "%10s%s\n", "", doubt);
    return OC_OK;
}

// A print that should have fallen earlier by the other cause has shown only a lower limit.
static void cross_check(const Task *task, FallenPrint falls[FALL_CAUSES][PACES], const Settings *settings,
                        Writer *writer) {
    for (int i = 0; i < FALL_CAUSES * PACES; i++) {
        const FallenPrint *fall = &falls[i / PACES][i % PACES];
        FallCause other = i / PACES == FALL_YIELD ? FALL_BUCKLING : FALL_YIELD;
        if (fall->height > 0 && margin_at_fall(task, fall, other, settings) < 1.05)
            write_format(writer, "%10sThe %s may have %s instead, so the true %s may be greater.\n", "",
                         NAMES[i / PACES][i % PACES], other == FALL_YIELD ? "yielded" : "buckled",
                         other == FALL_YIELD ? "stiffness" : "strength");
    }
}

oc_status fit_material(const Task *task, const char *text, Settings *settings, Writer *writer) {
    FallenPrint falls[FALL_CAUSES][PACES] = {0};
    Settings fitted = *settings;
    TRY(read_falls(task, text, falls));
    for (int i = 0; i < FALL_CAUSES * PACES; i++)
        if (falls[i / PACES][i % PACES].height > 0)
            TRY(mesh_fall(task, NAMES[i / PACES][i % PACES], settings, &falls[i / PACES][i % PACES]));
    for (int cause = 0; cause < FALL_CAUSES; cause++) {
        task_stage(task, "fitting", 0.2 + 0.4 * cause);
        if (falls[cause][FAST].height + falls[cause][SLOW].height > 0)
            TRY(fit_cause(task, falls[cause], cause, &fitted, writer));
    }
    cross_check(task, falls, &fitted, writer);
    *settings = fitted;
    return OC_OK;
}
