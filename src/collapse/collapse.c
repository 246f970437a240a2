// Margins are sampled over the stages on a coarse mesh, and more closely where they pass 1. Finer meshes of that stage
// then correct them, until the correction settles. A margin is near a power of the stage's number, so all
// interpolation is in logarithms.
#include "collapse/collapse.h"

enum { SCANNED_STAGES = 8, ESTIMATED_STAGES = 4, MAX_REFINEMENTS = 3, MAX_REFINED_STAGES = 3 };
enum { MANY_NODES = 2200 };           // the next mesh would take over a second
static const double REFINEMENT = 1.5; // of the edges' lengths, from one mesh to the next
// Refining ends when it changes the margin by less than this at the first step, or twice this at the second.
static const double SETTLED = 0.025;
static const double NEAR_STAGE = 0.04; // as a share of its number: interpolating over this adds no error to speak of
static const double OF_INTEREST = 3;   // a greater margin is refined only if it is the least, and by one step
// Two meshes may agree and both be too coarse for a short wave. This much of a mode to an edge is five to a half wave.
static const double SMOOTH = 0.6;
// A correction is lent to stages whose number is within this share; to others only as far as it is a usual one.
static const double LIKE_STAGE = 0.15, MAX_BORROWED = 1.1;
// The published prints fell within this share of their predicted heights.
static const double MODEL_DOUBT = 0.3;

typedef struct {
    int stage;
    Structure structure;
    Response response;
} StageCheck;

typedef struct {
    StageCheck finest;
    double correction;   // from the coarsest mesh's margin to the finest's
    double change;       // the share by which the last step changed it
    const char *failure; // why not even one finer mesh could be solved
} Refinement;

typedef struct {
    const Settings *settings;
    PrintSurvey survey;
    LIST(StageCheck) checks; // on the coarsest mesh, in order of stage
    LIST(Refinement) refinements[FALL_CAUSES];
} Forecast;

static StageCheck check_stage(const Task *task, const Forecast *forecast, int stage, double fineness) {
    const PrintSurvey *survey = &forecast->survey;
    StageCheck check = {.stage = stage};
    task_poll(task);
    check.structure =
        mesh_stage(task->arena, &survey->deposit, &survey->elevation, &survey->deposit.stages.at[stage], fineness);
    check.response = load_structure(task, &check.structure, forecast->settings);
    return check;
}

static void scan_step(const Task *worker, Arena *scratch, int index, void *data) {
    (void)scratch;
    Forecast *forecast = data;
    forecast->checks.at[index] = check_stage(worker, forecast, forecast->checks.at[index].stage, 1);
}

static Forecast scan(const Task *task, const Toolpath *toolpath, const Settings *settings, int count) {
    Forecast forecast = {.settings = settings, .survey = survey_print(task, toolpath, settings)};
    IntList stages = choose_stages(task->arena, &forecast.survey, count);
    for (int i = 0; i < stages.count; i++) PUSH(task->arena, forecast.checks, (StageCheck){.stage = stages.at[i]});
    task_parallel(task, stages.count, scan_step, &forecast);
    return forecast;
}

static void add_check(const Task *task, Forecast *forecast, int stage) {
    for (int i = 0; i < forecast->checks.count; i++)
        if (forecast->checks.at[i].stage == stage) return;
    StageCheck check = check_stage(task, forecast, stage, 1);
    PUSH(task->arena, forecast->checks, check);
    StageCheck *at = &forecast->checks.at[forecast->checks.count - 1];
    for (; at > forecast->checks.at && at[-1].stage > stage; at--) at[0] = at[-1];
    *at = check;
}

// Returns NULL if there is none.
static const Refinement *nearest_refinement(const Forecast *forecast, FallCause cause, double stage) {
    const Refinement *nearest = NULL;
    for (int i = 0; i < forecast->refinements[cause].count; i++) {
        const Refinement *other = &forecast->refinements[cause].at[i];
        if (!nearest || fabs(other->finest.stage - stage) < fabs(nearest->finest.stage - stage)) nearest = other;
    }
    return nearest;
}

static bool holds_at(const Refinement *refinement, int stage) {
    return refinement && fabs(refinement->finest.stage - (double)stage) <=
                             (refinement->correction > MAX_BORROWED ? 0 : LIKE_STAGE * stage);
}

static double correction_at(const Forecast *forecast, FallCause cause, int stage) {
    const Refinement *nearest = nearest_refinement(forecast, cause, stage);
    if (!nearest) return 1;
    return holds_at(nearest, stage) ? nearest->correction
                                    : clamp(nearest->correction, 1 / square(MAX_BORROWED), MAX_BORROWED);
}

static double margin_of(const Forecast *forecast, int index, FallCause cause) {
    const StageCheck *check = &forecast->checks.at[index];
    double margin = check->response.margins[cause];
    return margin < MAX_MARGIN ? min(MAX_MARGIN, margin * correction_at(forecast, cause, check->stage)) : MAX_MARGIN;
}

static int weakest_check(const Forecast *forecast, FallCause cause) {
    int weakest = 0;
    for (int i = 1; i < forecast->checks.count; i++)
        if (margin_of(forecast, i, cause) <= margin_of(forecast, weakest, cause)) weakest = i;
    return weakest;
}

// Returns the stage, with a fraction, at which a margin first falls below `level`; infinity if it never does.
static double crossing(const Forecast *forecast, FallCause cause, double level) {
    for (int i = 0; i < forecast->checks.count; i++) {
        double margin = margin_of(forecast, i, cause), after = forecast->checks.at[i].stage + 1;
        if (margin >= level) continue;
        // With no check before it, the margin is taken to fall as a free wall's does.
        if (!i) return max(forecast->survey.first, after * pow(margin / level, cause == FALL_YIELD ? 1 : 1.0 / 3) - 1);
        double held = margin_of(forecast, i - 1, cause), before = forecast->checks.at[i - 1].stage + 1;
        return before * pow(after / before, log(held / level) / log(held / margin)) - 1;
    }
    return INFINITY;
}

static int nearest_check(const Forecast *forecast, double stage) {
    int nearest = 0;
    for (int i = 1; i < forecast->checks.count; i++)
        if (fabs(forecast->checks.at[i].stage - stage) < fabs(forecast->checks.at[nearest].stage - stage)) nearest = i;
    return nearest;
}

// Where branches take turns, a stage soon after may be far higher or lower.
static bool is_near(const Deposit *deposit, int checked, double stage) {
    double height = deposit->stages.at[lround(stage)].height;
    return fabs(checked - stage) <= 0.5 ||
           (fabs(checked - stage) <= NEAR_STAGE * stage &&
            fabs(deposit->stages.at[checked].height - height) <= NEAR_STAGE * height + deposit->layer_height);
}

// Returns the check at which a cause fells the print, or else comes nearest to it.
static int critical_check(const Task *task, Forecast *forecast, FallCause cause) {
    for (double stage; isfinite(stage = crossing(forecast, cause, 1));) {
        int nearest = nearest_check(forecast, stage);
        if (is_near(&forecast->survey.deposit, forecast->checks.at[nearest].stage, stage)) return nearest;
        add_check(task, forecast, (int)lround(stage));
    }
    return weakest_check(forecast, cause);
}

// A print may be weakest part of the way up, as before a dome closes or while it dries faster than it grows.
static void look_around_weakest(const Task *task, Forecast *forecast, FallCause cause) {
    int weakest = weakest_check(forecast, cause);
    double margin = margin_of(forecast, weakest, cause);
    if (weakest == forecast->checks.count - 1 || margin < 1 || margin > OF_INTEREST) return;
    const StageCheck *check = &forecast->checks.at[weakest];
    int before = (check->stage + (weakest ? check[-1].stage : forecast->survey.first)) / 2;
    int after = (check->stage + check[1].stage) / 2;
    add_check(task, forecast, before);
    add_check(task, forecast, after);
}

// Yield is measured over whole facets, and has no short waves that a finer mesh might find: one step is enough.
static Refinement refine_check(const Task *task, const Forecast *forecast, FallCause cause, const StageCheck *coarse) {
    Refinement refinement = {*coarse, 1, 0, NULL};
    for (int step = 1; step <= (cause == FALL_YIELD ? 1 : MAX_REFINEMENTS); step++) {
        StageCheck fine = check_stage(task, forecast, coarse->stage, pow(REFINEMENT, step));
        if (step == 1) refinement.failure = fine.response.failure;
        if (fine.response.failure) break;
        double margin = fine.response.margins[cause];
        refinement = (Refinement){fine, margin / coarse->response.margins[cause],
                                  fabs(margin / refinement.finest.response.margins[cause] - 1), NULL};
        bool is_settled = refinement.change < SETTLED * step && fine.response.roughness < SMOOTH * (1 + step) / 2;
        if (is_settled || margin > OF_INTEREST || fine.structure.nodes.count > MANY_NODES) break;
    }
    return refinement;
}

// A correction may make another stage the critical one, which then needs its own.
static void refine(const Task *task, Forecast *forecast, FallCause cause) {
    for (int round = 0;; round++) {
        int critical = critical_check(task, forecast, cause); // which may move the list
        const StageCheck *coarse = &forecast->checks.at[critical];
        if (round == MAX_REFINED_STAGES || holds_at(nearest_refinement(forecast, cause, coarse->stage), coarse->stage))
            return;
        Refinement refinement = refine_check(task, forecast, cause, coarse);
        PUSH(task->arena, forecast->refinements[cause], refinement);
    }
}

static PrintStage stage_between(const Deposit *deposit, double stage) {
    const PrintStage *before = &deposit->stages.at[(int)stage];
    PrintStage between = deposit->stages.at[min_int((int)ceil(stage), deposit->stages.count - 1)];
    between.height = mix(before->height, between.height, stage - floor(stage));
    between.seconds = mix(before->seconds, between.seconds, stage - floor(stage));
    return between;
}

static double first_crossing(const Forecast *forecast, double level) {
    return min(crossing(forecast, FALL_BUCKLING, level), crossing(forecast, FALL_YIELD, level));
}

// Where the clay dries almost as fast as the print grows, a small doubt in its values is a great one in the height.
static void find_range(const Forecast *forecast, Collapse *collapse) {
    const Deposit *deposit = &forecast->survey.deposit;
    double top = deposit->stages.at[deposit->stages.count - 1].top, late = first_crossing(forecast, 1 / MATERIAL_DOUBT);
    double early = stage_between(deposit, first_crossing(forecast, MATERIAL_DOUBT)).height;
    collapse->lowest = min(early, collapse->height * (1 - MODEL_DOUBT));
    collapse->highest = isfinite(late) ? stage_between(deposit, late).height : top;
    collapse->highest = min(top, max(collapse->highest, collapse->height * (1 + MODEL_DOUBT)));
}

static void find_margins(const Forecast *forecast, float *margins, int count) {
    const Deposit *deposit = &forecast->survey.deposit;
    for (int i = 0; i < count; i++) margins[i] = MAX_MARGIN;
    for (int c = 0; c < forecast->checks.count; c++) {
        const StageCheck *check = &forecast->checks.at[c];
        const double corrections[] = {correction_at(forecast, FALL_BUCKLING, check->stage),
                                      correction_at(forecast, FALL_YIELD, check->stage)};
        for (int i = 0; i < deposit->stages.at[check->stage].lumps; i++) {
            const MeshPlace *place = &check->structure.places[i];
            double usage = 1 / MAX_MARGIN;
            for (int cause = 0; cause < FALL_CAUSES; cause++) {
                double sum = 0;
                for (int k = 0; k < 4; k++) sum += place->shares[k] * check->response.usage[cause][place->nodes[k]];
                usage = max(usage, sum / corrections[cause]);
            }
            for (int move = max_int(0, deposit->lumps.at[i].first_move); move <= deposit->lumps.at[i].last_move; move++)
                margins[move] = (float)min(margins[move], 1 / usage);
        }
    }
}

static void find_place_and_shape(const StageCheck *check, const Toolpath *toolpath, Collapse *collapse) {
    const double *usage = check->response.usage[collapse->cause];
    int worst = 0;
    for (int i = 1; i < check->structure.nodes.count; i++)
        if (usage[i] > usage[worst]) worst = i;
    collapse->at = check->structure.nodes.at[worst].at;
    double longest = 0;
    for (int i = 0; i <= collapse->move; i++) {
        // A travel has no bead, but its end is where the next bead starts.
        if (!is_shell_role(toolpath->moves.at[i + (i < collapse->move && !toolpath->moves.at[i].width)].role)) continue;
        MeshPlace place = structure_place(&check->structure, toolpath->moves.at[i].tip);
        collapse->shape[i] = place_vector(&place, check->response.shapes[collapse->cause]);
        longest = max(longest, vec_length(collapse->shape[i]));
    }
    for (int i = 0; longest > 0 && i <= collapse->move; i++)
        collapse->shape[i] = vec_scale(collapse->shape[i], 1 / longest);
}

static FallCause leading_cause(const Forecast *forecast) {
    double buckles = crossing(forecast, FALL_BUCKLING, 1), yields = crossing(forecast, FALL_YIELD, 1);
    if (!isfinite(min(buckles, yields))) {
        buckles = margin_of(forecast, weakest_check(forecast, FALL_BUCKLING), FALL_BUCKLING);
        yields = margin_of(forecast, weakest_check(forecast, FALL_YIELD), FALL_YIELD);
    }
    return yields < buckles || forecast->settings->stiffness <= 0 ? FALL_YIELD : FALL_BUCKLING;
}

static Collapse conclude(const Task *task, const Forecast *forecast, const Toolpath *toolpath) {
    const Deposit *deposit = &forecast->survey.deposit;
    Collapse collapse = {.cause = leading_cause(forecast), .margin = MAX_MARGIN};
    double stage = crossing(forecast, collapse.cause, 1);
    for (int i = 0; i < forecast->checks.count && forecast->checks.at[i].stage <= stage; i++)
        if (forecast->checks.at[i].response.failure)
            return (Collapse){COLLAPSE_UNKNOWN, .failure = forecast->checks.at[i].response.failure};
    for (int cause = 0; cause < FALL_CAUSES; cause++) {
        double alone = crossing(forecast, cause, 1);
        collapse.heights[cause] = isfinite(alone) ? stage_between(deposit, alone).height : 0;
        collapse.least[cause] = margin_of(forecast, weakest_check(forecast, cause), cause);
        collapse.margin = min(collapse.margin, collapse.least[cause]);
        collapse.corrections[cause] = min(MAX_BORROWED, correction_at(forecast, cause, deposit->stages.count - 1));
    }
    collapse.verdict = isfinite(stage) ? COLLAPSE_FALLS : COLLAPSE_STANDS;
    if (!isfinite(stage)) stage = forecast->checks.at[weakest_check(forecast, collapse.cause)].stage;
    PrintStage then = stage_between(deposit, stage);
    collapse.move = then.move, collapse.seconds = then.seconds, collapse.height = then.height;
    if (collapse.verdict == COLLAPSE_FALLS) find_range(forecast, &collapse);
    collapse.margins = NEW(task->arena, float, toolpath->moves.count);
    collapse.shape = NEW(task->arena, Vec3, toolpath->moves.count);
    find_margins(forecast, collapse.margins, toolpath->moves.count);
    const StageCheck *shown = &forecast->checks.at[nearest_check(forecast, stage)];
    const Refinement *refinement = nearest_refinement(forecast, collapse.cause, stage);
    collapse.nodes = (refinement ? &refinement->finest : shown)->structure.nodes.count;
    collapse.mesh_change = refinement ? refinement->change : 0;
    if (collapse.verdict == COLLAPSE_STANDS && refinement && refinement->failure)
        return (Collapse){COLLAPSE_UNKNOWN, .failure = refinement->failure};
    if (collapse.verdict == COLLAPSE_STANDS && collapse.mesh_change > max(MODEL_DOUBT, collapse.margin - 1))
        return (Collapse){COLLAPSE_UNKNOWN, .failure = "finer meshes of it do not agree"};
    find_place_and_shape(holds_at(refinement, shown->stage) ? &refinement->finest : shown, toolpath, &collapse);
    return collapse;
}

// Refining one cause may clear it, and leave the lead to one that was passed over. So each is asked twice.
static void refine_causes(const Task *task, Forecast *forecast) {
    for (int i = 0; i < 2 * FALL_CAUSES; i++) {
        FallCause cause = i % FALL_CAUSES;
        double margin = margin_of(forecast, weakest_check(forecast, cause), cause);
        double of_interest = isfinite(first_crossing(forecast, 1)) ? MATERIAL_DOUBT : OF_INTEREST;
        if (!forecast->refinements[cause].count && (margin < of_interest || leading_cause(forecast) == cause))
            refine(task, forecast, cause);
    }
}

Collapse predict_collapse(const Task *task, const Toolpath *toolpath, const Settings *settings) {
    if (!material_is_known(settings)) return (Collapse){COLLAPSE_UNCHECKED, .failure = NULL};
    Task scratch = task_scratch(task);
    Forecast forecast = scan(&scratch, toolpath, settings, SCANNED_STAGES);
    Collapse collapse = {COLLAPSE_UNKNOWN, .failure = "it has no walls of three layers or more"};
    if (forecast.checks.count) {
        for (int cause = 0; cause < FALL_CAUSES; cause++) look_around_weakest(&scratch, &forecast, cause);
        refine_causes(&scratch, &forecast);
        collapse = conclude(task, &forecast, toolpath);
    }
    arena_free(scratch.arena);
    return collapse;
}

double estimate_margin(const Task *task, const Toolpath *toolpath, const Settings *settings,
                       const double corrections[FALL_CAUSES]) {
    Task scratch = task_scratch(task);
    Forecast forecast = scan(&scratch, toolpath, settings, ESTIMATED_STAGES);
    double margin = forecast.checks.count ? MAX_MARGIN : 0;
    for (int i = 0; i < forecast.checks.count; i++) {
        const Response *response = &forecast.checks.at[i].response;
        for (int cause = 0; cause < FALL_CAUSES; cause++)
            margin = min(margin, response->failure ? 0 : response->margins[cause] * corrections[cause]);
    }
    arena_free(scratch.arena);
    return margin;
}
