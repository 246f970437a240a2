// Errors, warnings, progress and the parallel loop.
#include "base/task.h"

#include "base/file.h"

#include <assert.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>

#ifdef _OPENMP
#include <omp.h>
#endif

enum { MAX_THREADS = 256, LONGEST_RUN = 16, STEPS_BETWEEN_POLLS = 64 };

void task_set_error(const Task *task, const char *format, ...) {
    char message[MESSAGE_SIZE]; // an argument may be the error before
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    snprintf(task->journal->error, MESSAGE_SIZE, "%s", message);
    task->journal->failure = (Notice){0};
    task->journal->error_is_last = true;
}

void task_notice(const Task *task, Severity severity, const char *code, const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    Journal *journal = task->journal;
    Notice notice = {.code = code, .message = text_one_line(journal->arena, message), .severity = severity};
    PUSH(journal->arena, journal->notices, notice);
    journal->error_is_last = false;
}

static Notice *last_notice(Journal *journal) {
    assert(journal->error_is_last || journal->notices.count > 0);
    return journal->error_is_last ? &journal->failure : &journal->notices.at[journal->notices.count - 1];
}

void task_remedy(const Task *task, const char *label, const char *format, ...) {
    char changes[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(changes, sizeof changes, format, arguments);
    va_end(arguments);
    Arena *arena = task->journal->arena;
    Remedy remedy = {arena_string(arena, label), arena_string(arena, changes)};
    Notice *notice = last_notice(task->journal);
    PUSH(arena, notice->remedies, remedy);
}

void task_place(const Task *task, double x, double y, double z) {
    Notice *notice = last_notice(task->journal);
    notice->has_place = true;
    notice->place[0] = x, notice->place[1] = y, notice->place[2] = z;
}

void task_pass_on(const Task *task, const Notice *notice) {
    task_notice(task, notice->severity, notice->code, "%s", notice->message);
    for (int i = 0; i < notice->remedies.count; i++)
        task_remedy(task, notice->remedies.at[i].label, "%s", notice->remedies.at[i].changes);
    if (notice->has_place) task_place(task, notice->place[0], notice->place[1], notice->place[2]);
}

oc_status task_run(const Task *task, oc_status (*body)(const Task *, void *), void *data) {
    jmp_buf escape;
    jmp_buf *before = arena_set_escape(task->arena, &escape);
    oc_status status;
    switch (setjmp(escape)) {
    case 0: status = body(task, data); break;
    case OC_ERROR_CANCELLED: status = FAIL(task, OC_ERROR_CANCELLED, "cancelled"); break;
    default:
        status = FAIL(task, OC_ERROR_MEMORY,
                      "out of memory; close other programs, or use a model with fewer triangles or thicker layers");
    }
    arena_set_escape(task->arena, before);
    return status;
}

Task task_scratch(const Task *task) { return (Task){arena_child(task->arena), task->threads, task->journal}; }

Task task_trial(const Task *task) {
    Task trial = task_scratch(task);
    const Journal *outer = task->journal;
    trial.journal = NEW(trial.arena, Journal, 1);
    *trial.journal = (Journal){.arena = trial.arena,
                               .progress = outer->progress,
                               .user = outer->user,
                               .stage = outer->stage,
                               .fraction = outer->fraction};
    return trial;
}

void task_stage(const Task *task, const char *stage, double fraction) {
    task->journal->stage = stage;
    if (fraction > task->journal->fraction) task->journal->fraction = fraction;
    task_poll(task);
}

static bool is_cancelled(const Journal *journal) {
    return journal->progress &&
           !journal->progress(journal->user, journal->stage ? journal->stage : "", journal->fraction);
}

void task_poll(const Task *task) {
    if (is_cancelled(task->journal)) arena_escape(task->arena, OC_ERROR_CANCELLED);
}

typedef struct {
    LoopBody body;
    void *data;
    int count, threads;
    atomic_int next, status;
} ParallelLoop;

typedef struct {
    ParallelLoop *loop;
    Task task;
    Journal journal;
} Worker;

// Neighbouring steps share their data, so a thread takes several in a row: fewer toward the end, so that all finish
// together.
static int run_length(const ParallelLoop *loop) {
    int length = (loop->count - loop->next) / (8 * loop->threads);
    return length < 1 ? 1 : length < LONGEST_RUN ? length : LONGEST_RUN;
}

static oc_status run_steps(const Task *task, void *data) {
    ParallelLoop *loop = data;
    Arena *scratch = arena_child(task->arena);
    for (int index = 0, end = 0, done = 0; loop->status == OC_OK; index++) {
        if (index == end) {
            int length = run_length(loop);
            index = atomic_fetch_add(&loop->next, length);
            end = index + length;
        }
        if (index >= loop->count) break;
        loop->body(task, scratch, index, loop->data);
        arena_clear(scratch);
        if (++done % STEPS_BETWEEN_POLLS == 0) task_poll(task);
    }
    arena_free(scratch);
    return OC_OK;
}

static void run_worker(Worker *worker) {
    oc_status status = task_run(&worker->task, run_steps, worker->loop);
    if (status != OC_OK) worker->loop->status = (int)status;
}

// Within task_together the threads are there already, and one joins the loop as soon as it is free.
static void run_workers(Worker *workers, int count) {
#ifdef _OPENMP
    if (count > 1 && omp_in_parallel()) {
#pragma omp taskgroup
        {
            for (int i = 1; i < count; i++) {
#pragma omp task
                run_worker(&workers[i]);
            }
            run_worker(&workers[0]);
        }
        return;
    }
#pragma omp parallel num_threads(count) if (count > 1)
    run_worker(&workers[omp_get_thread_num()]);
#else
    (void)count;
    run_worker(&workers[0]);
#endif
}

void task_parallel(const Task *task, int count, LoopBody body, void *data) {
    int threads = task->threads < count ? task->threads : count;
    if (threads < 1) return;
    ParallelLoop loop = {.body = body, .data = data, .count = count, .threads = threads};
    Worker *workers = NEW(task->arena, Worker, threads);
    for (int i = 0; i < threads; i++) {
        if (i == 0) workers[i].journal = *task->journal; // only the calling thread reports progress
        workers[i].journal.arena = arena_child(task->arena);
        workers[i].journal.notices = (Notices){0};
        workers[i].task = (Task){workers[i].journal.arena, 1, &workers[i].journal};
        workers[i].loop = &loop;
    }
    run_workers(workers, threads);
    if (loop.status != OC_OK) arena_escape(task->arena, loop.status);
}

int threads_available(int wanted) {
#ifdef _OPENMP
    int threads = wanted > 0 ? wanted : omp_get_max_threads();
    return threads < MAX_THREADS ? threads : MAX_THREADS;
#else
    (void)wanted;
    return 1;
#endif
}
