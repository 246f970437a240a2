// Sorting by integer keys in linear time.
#pragma once

#include <stdint.h>

typedef struct {
    uint64_t key;
    int item;
} RadixItem;

// Sorts by rising key, and keeps the order of equal keys. `spare` has room for `count` entries.
void sort_keyed(RadixItem *entries, RadixItem *spare, int count);

// Returns a key that sorts as the number does. The two zeros get the same key.
static inline uint64_t number_key(double number) {
    union {
        double number;
        uint64_t bits;
    } view = {number + 0.0};
    return view.bits >> 63 ? ~view.bits : view.bits | UINT64_C(1) << 63;
}

// Returns where the run of entries with the key of entry `first` ends.
static inline int keyed_run_end(const RadixItem *entries, int first, int count) {
    int end = first + 1;
    while (end < count && entries[end].key == entries[first].key) end++;
    return end;
}
