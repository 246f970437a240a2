// Counts a field's paths by the planner's own stages, and makes sure that its layers can be printed.
#include "curve/count.h"

#include "curve/bare.h"
#include "order/bound.h"

#include <limits.h>
#include <stdatomic.h>

static bool covers_surface(const Task *task, const Outline *outline, const LayerField *field, const Elements *elements,
                           const Settings *settings) {
    return !field->thickness ||
           !(leaves_wall_bare(task, field, elements, settings) || leaves_rim_bare(outline, field, elements, settings));
}

typedef struct {
    const Elements *elements;
    Clearance clearance;
    const Settings *settings;
    atomic_bool found;
} LayerTest;

static void test_layer(const Task *worker, Arena *scratch, int index, void *data) {
    (void)worker, (void)scratch;
    LayerTest *test = data;
    const Element *list = test->elements->list.at, *printed = &list[index];
    double give = give_under_retrace(test->settings, printed);
    int end = elements_first_of_layer(test->elements, printed->layer + 1);
    for (int e = elements_first_of_layer(test->elements, printed->layer - 1); e < end && !test->found; e++) {
        Clearance clearance = test->clearance;
        clearance.height_margin = e == index ? test->settings->layer_height : give;
        if (!obstructs(&clearance, &list[e], printed)) continue;
        bool graph_orders_them = e > index && (fill_rise(printed) != 0 || fill_rise(&list[e]) != 0);
        if (!graph_orders_them) test->found = true;
    }
}

// The limits hold at the field's vertices. Between them, where the thickness changes fast, they may not.
bool has_layer_in_its_own_way(const Task *task, const Elements *elements, const Settings *settings) {
    LayerTest test = {elements, clearance_exact(settings), settings, false};
    test.clearance.level_enough /= 4;
    task_parallel(task, elements->list.count, test_layer, &test);
    return test.found;
}

Count count_field(const Task *task, const Outline *outline, const LayerField *field, const Settings *settings,
                  double effort) {
    Task trial = task_trial(task);
    Count count = {.paths = INT_MAX, .work = field->mesh.triangle_count, .effort = effort};
    const Elements *elements = &count.order.elements;
    if (order_field(&trial, field, settings, effort, &count.order) != OC_OK ||
        !covers_surface(&trial, outline, field, elements, settings)) {
        arena_free(trial.arena);
        return count;
    }
    Arena *scratch = arena_child(trial.arena);
    Chains chains = contract_graph(scratch, &count.order.graph, NULL);
    count.paths = count.order.cover.patch_count;
    count.unhampered = bound_by_flow(scratch, &chains);
    for (int i = 0; i < chains.count; i++) count.summits += chains.at[i].next.count == 0;
    for (int i = 0; i < elements->list.count; i++) count.work += elements->list.at[i].count;
    arena_free(scratch);
    count.arena = trial.arena;
    count.ahead = NEW(trial.arena, Cover, 1);
    count.notices = trial.journal->notices;
    return count;
}

void prepare_recount(const Task *task, const Count *count, double effort) {
    if (count->arena && count->effort < effort)
        *count->ahead = find_cover(task, &count->order.graph, &count->order.elements, effort);
}

void recount(const Task *task, Count *count, double effort) {
    if (!count->arena || count->effort >= effort) return;
    Task own = {count->arena, task->threads, task->journal};
    if (!count->ahead->patch_count) prepare_recount(&own, count, effort);
    Cover cover = *count->ahead;
    if (cover.patch_count <= count->paths) count->order.cover = cover;
    count->order.cover.lower_bound = cover.lower_bound;
    count->paths = count->order.cover.patch_count;
    count->effort = effort;
}
