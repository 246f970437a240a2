// A binary heap.
#include "base/heap.h"

#include <stdlib.h>

void heap_push(Arena *arena, Heap *heap, double key, int item) {
    Keyed entry = {key, item};
    PUSH(arena, *heap, entry);
    int i = heap->count - 1;
    for (; i > 0 && keyed_before(entry, heap->at[(i - 1) / 2]); i = (i - 1) / 2) heap->at[i] = heap->at[(i - 1) / 2];
    heap->at[i] = entry;
}

Keyed heap_pop(Heap *heap) {
    Keyed first = heap->at[0], last = heap->at[--heap->count];
    int i = 0;
    for (int child = 1; child < heap->count; i = child, child = 2 * i + 1) {
        if (child + 1 < heap->count && keyed_before(heap->at[child + 1], heap->at[child])) child++;
        if (!keyed_before(heap->at[child], last)) break;
        heap->at[i] = heap->at[child];
    }
    heap->at[i] = last;
    return first;
}

static int compare_keyed(const void *a, const void *b) {
    return keyed_before(*(const Keyed *)b, *(const Keyed *)a) - keyed_before(*(const Keyed *)a, *(const Keyed *)b);
}

void keyed_sort(Keyed *items, int count) {
    if (count > 1) qsort(items, (size_t)count, sizeof *items, compare_keyed);
}
