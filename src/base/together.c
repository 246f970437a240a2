// The calling thread runs the first piece, and any other takes the second as an OpenMP task.
#include "base/together.h"

#ifdef _OPENMP
#include <locale.h>
#include <omp.h>
#include <stdatomic.h>

typedef struct {
    const Task *task;
    SideBody first, second;
    void *data;
    Task side; // the second's
    locale_t locale;
    atomic_int first_status;
    oc_status second_status;
} SidePair;

static bool first_goes_on(void *user, const char *stage, double fraction) {
    (void)stage, (void)fraction;
    return ((SidePair *)user)->first_status == OC_OK;
}

static void run_pair(SidePair *pair) {
#pragma omp task
    {
        locale_t own = uselocale(pair->locale);
        pair->second_status = task_run(&pair->side, pair->second, pair->data);
        uselocale(own);
    }
    pair->first_status = (int)task_run(pair->task, pair->first, pair->data);
}

static oc_status take_over(const Task *task, const Journal *side, oc_status status) {
    for (int i = 0; i < side->notices.count; i++) task_pass_on(task, &side->notices.at[i]);
    if (status == OC_OK) return OC_OK;
    task_set_error(task, "%s", side->error);
    const Notice *failure = &side->failure;
    for (int i = 0; i < failure->remedies.count; i++)
        task_remedy(task, failure->remedies.at[i].label, "%s", failure->remedies.at[i].changes);
    if (failure->has_place) task_place(task, failure->place[0], failure->place[1], failure->place[2]);
    return status;
}

static oc_status run_on_threads(const Task *task, SideBody first, SideBody second, void *data) {
    SidePair pair = {task, first, second, data, .locale = uselocale(NULL)};
    Journal journal = {.arena = arena_child(task->arena), .progress = first_goes_on, .user = &pair};
    pair.side = (Task){journal.arena, task->threads, &journal};
    if (omp_in_parallel()) {
#pragma omp taskgroup
        run_pair(&pair);
    } else {
#pragma omp parallel num_threads(task->threads)
        if (omp_get_thread_num() == 0) run_pair(&pair);
    }
    oc_status status = (oc_status)pair.first_status;
    if (status == OC_OK) status = take_over(task, &journal, pair.second_status);
    if (status == OC_ERROR_MEMORY || status == OC_ERROR_CANCELLED) arena_escape(task->arena, (int)status);
    return status;
}
#endif

oc_status task_together(const Task *task, SideBody first, SideBody second, void *data) {
#ifdef _OPENMP
    if (task->threads > 1) return run_on_threads(task, first, second, data);
#endif
    TRY(first(task, data));
    return second(task, data);
}
