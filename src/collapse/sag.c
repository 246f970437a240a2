// A bead is laid where the nozzle is, however far the wall beneath has sunk. So it moves only under the weight that
// comes after it, and by the stiffness that the print has then: the print is loaded one band of layers at a time.
#include "collapse/sag.h"

enum { BANDS = 12 };
static const double FINENESS = 1.25;

// Adds how the lumps move under those from `first` on.
static const char *settle_band(const Task *task, Structure band, const Deposit *deposit, int first, int end,
                               const Settings *settings, Vec3 *shifts) {
    band.volumes = NEW(task->arena, double, band.nodes.count + 1);
    for (int i = first; i < end; i++)
        for (int k = 0; k < 4 && !deposit->lumps.at[i].carried; k++)
            band.volumes[band.places[i].nodes[k]] += band.places[i].shares[k] * deposit->lumps.at[i].volume;
    Response response = settle_structure(task, &band, settings);
    for (int i = 0; i < end; i++) {
        double share = min(1, (end - i - 0.5) / (end - first));
        shifts[i] = vec_add(shifts[i], vec_scale(place_vector(&band.places[i], response.shapes[FALL_YIELD]), share));
    }
    return response.failure;
}

// Gives each node the mean of the lumps that hang on it.
static Vec3 *gather_at_nodes(Arena *arena, const Structure *structure, const Vec3 *shifts, int count) {
    Vec3 *means = NEW(arena, Vec3, structure->nodes.count + 1);
    double *weights = NEW(arena, double, structure->nodes.count + 1);
    for (int i = 0; i < 4 * count; i++) {
        int node = structure->places[i / 4].nodes[i % 4];
        double weight = square(structure->places[i / 4].shares[i % 4]);
        means[node] = vec_add(means[node], vec_scale(shifts[i / 4], weight));
        weights[node] += weight;
    }
    for (int i = 0; i < structure->nodes.count; i++)
        means[i] = vec_scale(means[i], weights[i] > 0 && !structure->nodes.at[i].held ? 1 / weights[i] : 0);
    return means;
}

Settling predict_settling(const Task *task, const Toolpath *toolpath, const Settings *settings) {
    Task scratch = task_scratch(task);
    PrintSurvey survey = survey_print(&scratch, toolpath, settings);
    const Deposit *deposit = &survey.deposit;
    IntList stages = choose_stages(scratch.arena, &survey, BANDS);
    Vec3 *shifts = NEW(scratch.arena, Vec3, deposit->lumps.count);
    Settling settling = {0};
    PrintStage before = {0};
    for (int i = 0; i < stages.count && !settling.failure; i++) {
        const PrintStage *stage = &deposit->stages.at[stages.at[i]];
        Task step = task_scratch(&scratch);
        settling.structure =
            mesh_stage(i == stages.count - 1 ? task->arena : step.arena, deposit, &survey.elevation, stage, FINENESS);
        Structure band = settling.structure;
        band.seconds = before.before_wait ? stage->seconds : (before.seconds + stage->seconds) / 2;
        settling.failure = settle_band(&step, band, deposit, before.lumps, stage->lumps, settings, shifts);
        before = *stage;
        arena_free(step.arena);
        task_poll(task);
    }
    if (!settling.failure) settling.shifts = gather_at_nodes(task->arena, &settling.structure, shifts, before.lumps);
    arena_free(scratch.arena);
    return settling;
}
