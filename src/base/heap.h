// A priority queue of numbered items. The least key comes first, and of equal keys the least item.
#pragma once

#include "base/arena.h"

#include <stdbool.h>

typedef struct {
    double key;
    int item;
} Keyed;

typedef LIST(Keyed) Heap;

static inline bool keyed_before(Keyed a, Keyed b) { return a.key < b.key || (a.key == b.key && a.item < b.item); }

void heap_push(Arena *arena, Heap *heap, double key, int item);
// The heap must not be empty.
Keyed heap_pop(Heap *heap);

// Sorts into the same order.
void keyed_sort(Keyed *items, int count);
