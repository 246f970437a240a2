#include "base/heap.h"
#include "base/writer.h"
#include "geometry/grid.h"
#include "support/harness.h"

#include <string.h>

static void lists_keep_their_items_as_they_grow_side_by_side(void **state) {
    const Task *task = *state;
    IntList evens = {0}, odds = {0};
    for (int i = 0; i < 100000; i++) {
        PUSH(task->arena, evens, 2 * i);
        PUSH(task->arena, odds, 2 * i + 1);
    }
    for (int i = 0; i < 100000; i++) assert_int_equal(evens.at[i] + odds.at[i], 4 * i + 1);
}

static void growing_a_borrowed_list_leaves_the_lender_alone(void **state) {
    const Task *task = *state;
    int lent[] = {1, 2, 3};
    IntList list = {lent, 2, 0};
    PUSH(task->arena, list, 9);
    assert_int_equal(lent[2], 3);
    assert_memory_equal(list.at, ((int[]){1, 2, 9}), sizeof lent);
}

static void ask_too_much(const Task *worker, Arena *scratch, int index, void *data) {
    (void)worker, (void)data;
    if (index == 7) arena_alloc(scratch, SIZE_MAX / 2, 8);
}

static oc_status loop_asking_too_much(const Task *task, void *data) {
    task_parallel(task, 100, ask_too_much, data);
    return OC_OK;
}

static void a_failed_allocation_on_any_thread_becomes_a_status(void **state) {
    Task *task = *state;
    task->threads = 3;
    assert_int_equal(task_run(task, loop_asking_too_much, NULL), OC_ERROR_MEMORY);
    assert_non_null(strstr(task->journal->error, "memory"));
}

static void mark(const Task *worker, Arena *scratch, int index, void *data) {
    (void)worker, (void)scratch;
    ((int *)data)[index]++;
}

static void a_parallel_loop_takes_each_step_once(void **state) {
    Task *task = *state;
    task->threads = 4;
    int *marks = NEW(task->arena, int, 1000);
    task_parallel(task, 1000, mark, marks);
    for (int i = 0; i < 1000; i++) assert_int_equal(marks[i], 1);
}

static void a_heap_gives_its_keys_in_order(void **state) {
    const Task *task = *state;
    Heap heap = {0};
    for (int i = 0; i < 101; i++) heap_push(task->arena, &heap, i * 37 % 101, i);
    for (int key = 0; key < 101; key++) assert_int_equal(heap_pop(&heap).item * 37 % 101, key);
}

static void a_grid_finds_every_box_within_reach(void **state) {
    const Task *task = *state;
    uint64_t seed = 1;
    Box boxes[300];
    for (int i = 0; i < COUNT_OF(boxes); i++) {
        Vec3 lo = {random_between(&seed, -50, 50), random_between(&seed, 0, 80), 0};
        boxes[i] = (Box){lo, {lo.x + random_between(&seed, 0, 9), lo.y + random_between(&seed, 0, 9), 0}};
    }
    Grid grid = grid_new(task->arena, boxes, COUNT_OF(boxes), 3);
    for (int trial = 0; trial < 100; trial++) {
        Vec3 p = {random_between(&seed, -70, 70), random_between(&seed, -20, 100), 0};
        bool found[COUNT_OF(boxes)] = {false};
        GridSearch search = grid_search(&grid, p, 7);
        for (int i; (i = grid_next(&search)) >= 0;) found[i] = true;
        for (int i = 0; i < COUNT_OF(boxes); i++)
            assert_true(found[i] || box_flat_distance_squared(&boxes[i], &(Box){p, p}) > 49);
    }
}

static bool refuse(void *user, const void *bytes, size_t size) {
    (void)bytes, (void)size;
    ++*(int *)user;
    return false;
}

static void a_sink_that_refuses_is_not_asked_again(void **state) {
    const Task *task = *state;
    int calls = 0;
    Writer writer = writer_new(task->arena, refuse, &calls);
    for (int i = 0; i < 100000; i++) write_format(&writer, "line %d\n", i);
    assert_int_equal(writer_finish(task, &writer), OC_ERROR_FILE);
    assert_int_equal(calls, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(lists_keep_their_items_as_they_grow_side_by_side),
        TEST(growing_a_borrowed_list_leaves_the_lender_alone),
        TEST(a_failed_allocation_on_any_thread_becomes_a_status),
        TEST(a_parallel_loop_takes_each_step_once),
        TEST(a_heap_gives_its_keys_in_order),
        TEST(a_grid_finds_every_box_within_reach),
        TEST(a_sink_that_refuses_is_not_asked_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
