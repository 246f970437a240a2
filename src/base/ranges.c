// Gives out a loop in ranges of a fixed length.
#include "base/ranges.h"

// At a few nanoseconds an item, a range takes far longer than waking a thread.
enum { RANGE_LENGTH = 1 << 14 };

typedef struct {
    int count;
    RangeBody body;
    void *data;
} RangeLoop;

static void run_range(const Task *worker, Arena *scratch, int index, void *data) {
    (void)worker, (void)scratch;
    const RangeLoop *loop = data;
    int first = index * RANGE_LENGTH;
    loop->body(first, loop->count - first < RANGE_LENGTH ? loop->count : first + RANGE_LENGTH, loop->data);
}

void task_parallel_ranges(const Task *task, int count, RangeBody body, void *data) {
    if (count <= RANGE_LENGTH) {
        body(0, count, data);
        return;
    }
    Task scratch = task_scratch(task);
    task_parallel(&scratch, (count - 1) / RANGE_LENGTH + 1, run_range, &(RangeLoop){count, body, data});
    arena_free(scratch.arena);
}
