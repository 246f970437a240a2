// Disjoint sets of the numbers 0 to count - 1. A set is named by its least member, whatever the order of joining.
#pragma once

#include "base/arena.h"

static inline int *sets_new(Arena *arena, int count) {
    int *sets = NEW(arena, int, count);
    for (int i = 0; i < count; i++) sets[i] = i;
    return sets;
}

static inline int sets_find(int *sets, int i) {
    while (sets[i] != i) i = sets[i] = sets[sets[i]];
    return i;
}

static inline void sets_join(int *sets, int a, int b) {
    a = sets_find(sets, a);
    b = sets_find(sets, b);
    if (a < b)
        sets[b] = a;
    else
        sets[a] = b;
}
