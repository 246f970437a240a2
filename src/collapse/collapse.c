// Margins are sampled over the stages on a coarse mesh, and more closely where they pass 1. Finer meshes of that stage
// then correct them, until the correction settles. A margin is near a power of the stage's number, so all
// interpolation is in logarithms.
#include "collapse/collapse.h"

enum { SCANNED_STAGES = 8, ESTIMATED_STAGES = 4, MAX_REFINEMENTS = 3 };
static const double REFINEMENT = 1.5; // of the edges' lengths, from one mesh to the next
static const double SETTLED = 0.025;  // the first refinement is the last if it changes the margin by less;
// the next, twice that
static const double NEAR_STAGE = 0.04; // as a share of its number: interpolating over this adds no error to speak of
static const double OF_INTEREST = 3;   // a greater margin is refined only if it is the least, and only once
// Two meshes may agree and both be too coarse for a short wave. This much of a mode to an edge is five to a half wave.
static const double SMOOTH = 0.6;
// The published prints fell within this share of their predicted heights.
static const double MODEL_DOUBT = 0.3;

typedef struct {
    int stage;
    Structure structure;
    Response response;
} StageCheck;

typedef struct {
    const Settings *settings;
    PrintSurvey survey;
    LIST(StageCheck) checks; // on the coarsest mesh, in order of stage
    double corrections[FALL_CAUSES];
    StageCheck finest[FALL_CAUSES]; // without nodes if there is none
    double changes[FALL_CAUSES];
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
    Forecast forecast = {settings, survey_print(task, toolpath, settings), .corrections = {1, 1}};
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

static double margin_of(const Forecast *forecast, int check, FallCause cause) {
    double margin = forecast->checks.at[check].response.margins[cause];
    return margin < MAX_MARGIN ? min(MAX_MARGIN, margin * forecast->corrections[cause]) : MAX_MARGIN;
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

// Returns the check at which a cause fells the print, or else comes nearest to it.
static int critical_check(const Task *task, Forecast *forecast, FallCause cause) {
    for (double stage; isfinite(stage = crossing(forecast, cause, 1));) {
        int nearest = nearest_check(forecast, stage);
        if (fabs(forecast->checks.at[nearest].stage - stage) <= max(0.5, NEAR_STAGE * stage)) return nearest;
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

// Stress at a notch grows without end as a mesh is refined, though the clay there only yields a little. So yield is
// taken from the first refinement.
static void refine(const Task *task, Forecast *forecast, FallCause cause) {
    int critical = critical_check(task, forecast, cause); // which may move the list
    StageCheck coarse = forecast->checks.at[critical], last = coarse;
    double fineness = 1;
    for (int step = 0; step < (cause == FALL_YIELD ? 1 : MAX_REFINEMENTS); step++) {
        fineness *= REFINEMENT;
        const StageCheck *made = &forecast->finest[FALL_YIELD]; // refining for buckling leaves its first here
        bool is_made = cause == FALL_YIELD && made->structure.nodes.count && made->stage == coarse.stage;
        StageCheck fine = is_made ? *made : check_stage(task, forecast, coarse.stage, fineness);
        if (fine.response.failure) break;
        if (!step) forecast->finest[FALL_YIELD] = fine;
        forecast->finest[cause] = fine;
        forecast->changes[cause] = fabs(fine.response.margins[cause] / last.response.margins[cause] - 1);
        forecast->corrections[cause] = fine.response.margins[cause] / coarse.response.margins[cause];
        last = fine;
        bool is_settled =
            forecast->changes[cause] < SETTLED * (step + 1) && fine.response.roughness < SMOOTH * (1 + step / 2.0);
        if (is_settled || fine.response.margins[cause] > OF_INTEREST) break;
    }
    critical_check(task, forecast, cause);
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
        for (int i = 0; i < deposit->stages.at[check->stage].lumps; i++) {
            const MeshPlace *place = &check->structure.places[i];
            double usage = 1 / MAX_MARGIN;
            for (int cause = 0; cause < FALL_CAUSES; cause++) {
                double sum = 0;
                for (int k = 0; k < 4; k++) sum += place->shares[k] * check->response.usage[cause][place->nodes[k]];
                usage = max(usage, sum / forecast->corrections[cause]);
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
    collapse->nodes = check->structure.nodes.count;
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
        collapse.corrections[cause] = forecast->corrections[cause];
    }
    collapse.verdict = isfinite(stage) ? COLLAPSE_FALLS : COLLAPSE_STANDS;
    if (!isfinite(stage)) stage = forecast->checks.at[weakest_check(forecast, collapse.cause)].stage;
    PrintStage then = stage_between(deposit, stage);
    collapse.move = then.move, collapse.seconds = then.seconds, collapse.height = then.height;
    if (collapse.verdict == COLLAPSE_FALLS) find_range(forecast, &collapse);
    collapse.mesh_change = forecast->changes[collapse.cause];
    collapse.margins = NEW(task->arena, float, toolpath->moves.count);
    collapse.shape = NEW(task->arena, Vec3, toolpath->moves.count);
    find_margins(forecast, collapse.margins, toolpath->moves.count);
    const StageCheck *finest = &forecast->finest[collapse.cause];
    find_place_and_shape(finest->structure.nodes.count ? finest : &forecast->checks.at[nearest_check(forecast, stage)],
                         toolpath, &collapse);
    return collapse;
}

Collapse predict_collapse(const Task *task, const Toolpath *toolpath, const Settings *settings) {
    if (!material_is_known(settings)) return (Collapse){COLLAPSE_UNCHECKED, .failure = NULL};
    Task scratch = task_scratch(task);
    Forecast forecast = scan(&scratch, toolpath, settings, SCANNED_STAGES);
    Collapse collapse = {COLLAPSE_UNKNOWN, .failure = "it has no walls of three layers or more"};
    if (forecast.checks.count) {
        for (int cause = 0; cause < FALL_CAUSES; cause++) look_around_weakest(&scratch, &forecast, cause);
        for (int cause = 0; cause < FALL_CAUSES; cause++) {
            double margin = margin_of(&forecast, weakest_check(&forecast, cause), cause);
            double of_interest = isfinite(first_crossing(&forecast, 1)) ? MATERIAL_DOUBT : OF_INTEREST;
            if (margin < of_interest || (int)leading_cause(&forecast) == cause) refine(&scratch, &forecast, cause);
        }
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
