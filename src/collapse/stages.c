// Which stages of a print are worth checking.
#include "collapse/collapse.h"

#include "path/estimate.h"

PrintSurvey survey_print(const Task *task, const Toolpath *toolpath, const Settings *settings) {
    float *seconds = NEW(task->arena, float, toolpath->moves.count);
    estimate_toolpath(task, toolpath, settings, seconds);
    PrintSurvey survey = {.deposit = deposit_new(task->arena, toolpath, seconds, settings)};
    const Deposit *deposit = &survey.deposit;
    while (survey.first < deposit->stages.count && !has_walls(deposit, &deposit->stages.at[survey.first]))
        survey.first++;
    if (survey.first < deposit->stages.count) survey.elevation = measure_elevation(task, deposit);
    return survey;
}

IntList choose_stages(Arena *arena, const PrintSurvey *survey, int count) {
    const PrintStage *stages = survey->deposit.stages.at;
    int total = survey->deposit.stages.count;
    IntList chosen = {0};
    for (int part = 1, from = survey->first; part <= count && from < total; part++) {
        int to = max_int(from, survey->first + (total - survey->first) * part / count - 1), wait = -1, peak = -1;
        for (int i = from; i <= to; i++) {
            if (stages[i].before_wait) wait = i;
            if (i < to && stages[i + 1].height < stages[i].height - survey->deposit.bead_width) peak = i;
        }
        // The print is stronger after a wait than before it, so a wait stands in for the stage that follows.
        for (int i = from; i <= to; i++)
            if (i == wait || i == peak || (i == to && (wait < 0 || to == total - 1))) PUSH(arena, chosen, i);
        from = to + 1;
    }
    return chosen;
}
