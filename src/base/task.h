// What every stage needs besides its input: memory, threads, and a way to report errors, warnings and progress.
#pragma once

#include "base/arena.h"
#include "onecoil.h"

enum { MESSAGE_SIZE = 1024 };

typedef enum {
    SEVERITY_INFO,    // what was decided; there is nothing to do
    SEVERITY_WARNING, // the user should act, or at least look
    SEVERITY_DANGER,  // the print will probably fail
} Severity;

// Setting changes that a program can apply for the user.
typedef struct {
    const char *label;   // a few words for a button
    const char *changes; // as in "height=0 scale=25.4"; no value holds a space
} Remedy;

typedef struct {
    const char *code;    // stable, such as "overhang"
    const char *message; // names the cause and the remedy
    Severity severity;
    LIST(Remedy) remedies;
    bool has_place;
    double place[3]; // on the bed
} Notice;

typedef LIST(Notice) Notices;

// The part of a task that outlives changes of arena.
typedef struct {
    Arena *arena; // holds the notices
    Notices notices;
    char error[MESSAGE_SIZE];
    Notice failure;     // the remedies and the place that go with the error
    bool error_is_last; // it came after the last notice
    oc_progress progress;
    void *user;
    const char *stage;
    double fraction;
} Journal;

typedef struct {
    Arena *arena; // results go here
    int threads;  // 1 or more
    Journal *journal;
} Task;

// Passes a failure on to the caller.
#define TRY(call)                                                                                                      \
    do {                                                                                                               \
        oc_status status_ = (call);                                                                                    \
        if (status_ != OC_OK) return status_;                                                                          \
    } while (0)

// Records the cause and the remedy, and is `status`.
#define FAIL(task, status, ...) (task_set_error(task, __VA_ARGS__), (status))

void task_set_error(const Task *task, const char *format, ...) __attribute__((format(printf, 2, 3)));
void task_notice(const Task *task, Severity severity, const char *code, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
#define task_warn(task, ...) task_notice(task, SEVERITY_WARNING, __VA_ARGS__)

// Each adds to the notice or the error that was given last. `format` gives a Remedy's changes.
void task_remedy(const Task *task, const char *label, const char *format, ...) __attribute__((format(printf, 3, 4)));
void task_place(const Task *task, double x, double y, double z);

// Gives a notice of a trial as the task's own.
void task_pass_on(const Task *task, const Notice *notice);

// Runs `body`, and turns a failed allocation or a cancellation within it into a status.
oc_status task_run(const Task *task, oc_status (*body)(const Task *, void *), void *data);

// Returns a task like this one with a child arena. Free that with arena_free when its contents are not needed.
Task task_scratch(const Task *task);
// Returns a task like task_scratch's, for work that may be thrown away: its errors and warnings stay with it.
Task task_trial(const Task *task);

// Announces a stage, and how much of the whole call lies before it. Does not return if the user cancels.
void task_stage(const Task *task, const char *stage, double fraction);
// Gives the user a chance to cancel during long work.
void task_poll(const Task *task);

// One step of a parallel loop. The worker has one thread and a journal of its own. What it allocates in its arena
// lives as long as the calling task's arena; `scratch` is cleared after each step.
typedef void (*LoopBody)(const Task *worker, Arena *scratch, int index, void *data);

// Runs steps 0 to count - 1 in any order. A step must not depend on which thread runs it.
void task_parallel(const Task *task, int count, LoopBody body, void *data);

// Returns how many threads to use when the user asked for this many; 0 asks for every core.
int threads_available(int wanted);
