// Time ages all that is laid, so it does most when it is spent as late as possible. The print is cut into spans, and
// each in turn gets just the delay that its last stage needs. A span that cannot be slowed enough passes the rest to
// those before it.
#include "collapse/drying.h"

enum { SPANS = 12, MAX_TRIES = 8 };
static const double NEAR_ENOUGH = 0.03; // share of the margin by which a delay may be too long

typedef struct {
    int first, last;    // stages
    double start, end;  // seconds, without delays
    double delay, room; // seconds that it gets, and the most that it can take
} TimeSpan;

typedef struct {
    const Settings *settings;
    const double *corrections;
    bool by_waiting;
    TimeSpan *spans;
} Delaying;

// Shares more seconds among the spans, from `last` backward.
static void share_delay(TimeSpan *spans, int last, double seconds) {
    for (int i = last; i >= 0; i--) {
        double taken = min(seconds, spans[i].room - spans[i].delay);
        spans[i].delay += taken, seconds -= taken;
    }
}

static double delayed(const Delaying *delaying, const TimeSpan *spans, int last, double seconds) {
    double later = seconds;
    for (int i = 0; i <= last && seconds > spans[i].start; i++)
        later += spans[i].delay *
                 (delaying->by_waiting ? 1 : min(1, (seconds - spans[i].start) / (spans[i].end - spans[i].start)));
    return later;
}

static double margin_with(const Task *task, const Delaying *delaying, const Structure *structure, int last,
                          double more) {
    Task scratch = task_scratch(task);
    TimeSpan *spans = COPY(scratch.arena, TimeSpan, delaying->spans, last + 1);
    share_delay(spans, last, more);
    Structure aged = *structure;
    aged.nodes.at = COPY(scratch.arena, ShellNode, structure->nodes.at, structure->nodes.count);
    aged.seconds = delayed(delaying, spans, last, aged.seconds);
    for (int i = 0; i < aged.nodes.count; i++)
        aged.nodes.at[i].seconds = delayed(delaying, spans, last, aged.nodes.at[i].seconds);
    Response response = load_structure(&scratch, &aged, delaying->settings);
    arena_free(scratch.arena);
    double margin = response.failure ? 0 : MAX_MARGIN;
    for (int cause = 0; cause < FALL_CAUSES; cause++)
        margin = min(margin, response.margins[cause] * delaying->corrections[cause]);
    return margin;
}

// The margin grows with the delay, ever more slowly, so secants from below approach it without passing.
static bool delay_span(const Task *task, const Delaying *delaying, const Structure *structure, int last,
                       double wanted) {
    double room = 0, spent = 0;
    for (int i = 0; i <= last; i++)
        room += delaying->spans[i].room - delaying->spans[i].delay, spent += delaying->spans[i].delay;
    room = min(room, 60 * delaying->settings->cure_minutes - spent);
    double more = 0, margin = margin_with(task, delaying, structure, last, 0);
    double next = (delaying->spans[last].end - delaying->spans[last].start) / 4;
    for (int i = 0; i < MAX_TRIES && (margin < wanted || (more > 0 && margin > wanted * (1 + NEAR_ENOUGH))); i++) {
        next = clamp(next, 0, room);
        if (next == more) break;
        double reached = margin_with(task, delaying, structure, last, next), gain = (reached - margin) / (next - more);
        more = next, margin = reached;
        next = gain > 0 ? more + (wanted * (1 + NEAR_ENOUGH / 2) - margin) / gain : room;
    }
    share_delay(delaying->spans, last, more);
    return margin >= wanted;
}

static TimeSpan span_of(const Deposit *deposit, int first, int last, const Settings *settings, bool by_waiting) {
    const PrintStage *stages = deposit->stages.at;
    TimeSpan span = {first, last, first ? stages[first - 1].seconds : 0, stages[last].seconds, 0, 0};
    double length = 0;
    for (int i = first ? stages[first - 1].filaments : 0; i < stages[last].filaments; i++)
        length += flat_distance(deposit->filaments.at[i].from, deposit->filaments.at[i].to);
    span.room =
        by_waiting ? (first ? INFINITY : 0) : max(0, length / settings->min_print_speed - (span.end - span.start));
    return span;
}

// Each layer of the span is slowed in proportion to the time that it took.
static void add_slowings(Arena *arena, const Deposit *deposit, const TimeSpan *span, const Settings *settings,
                         Drying *drying) {
    double stretch = 1 + span->delay / (span->end - span->start);
    for (int i = span->first; i <= span->last; i++) {
        const PrintStage *stage = &deposit->stages.at[i];
        double seconds = stage->seconds - (i ? stage[-1].seconds : 0), top = stage->height + deposit->layer_height / 4;
        PUSH(arena, drying->slowings,
             (Slowing){top - deposit->layer_height, top, seconds * stretch, settings->min_print_speed});
    }
}

bool find_drying(const Task *task, const Toolpath *toolpath, const Settings *settings, bool by_waiting, double margin,
                 const double corrections[FALL_CAUSES], Drying *drying) {
    Task scratch = task_scratch(task);
    PrintSurvey survey = survey_print(&scratch, toolpath, settings);
    const Deposit *deposit = &survey.deposit;
    IntList stages = choose_stages(scratch.arena, &survey, SPANS);
    Delaying delaying = {settings, corrections, by_waiting, NEW(scratch.arena, TimeSpan, stages.count)};
    bool enough = true;
    for (int i = 0; i < stages.count && enough; i++) {
        delaying.spans[i] = span_of(deposit, i ? stages.at[i - 1] + 1 : 0, stages.at[i], settings, by_waiting);
        Structure structure =
            mesh_stage(scratch.arena, deposit, &survey.elevation, &deposit->stages.at[stages.at[i]], 1);
        enough = delay_span(&scratch, &delaying, &structure, i, margin);
    }
    for (int i = 0; i < stages.count; i++) {
        const TimeSpan *span = &delaying.spans[i];
        if (span->delay <= 0) continue;
        if (by_waiting)
            PUSH(task->arena, drying->waits,
                 (DryingWait){deposit->stages.at[span->first - 1].height, ceil(span->delay)});
        else
            add_slowings(task->arena, deposit, span, settings, drying);
    }
    arena_free(scratch.arena);
    return enough;
}
