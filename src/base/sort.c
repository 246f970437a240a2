// A radix sort from the highest digit. Each pass spans only the range of keys that it is given.
#include "base/sort.h"

#include <string.h>

enum { FEW_ENTRIES = 24, DIGIT_BITS = 10 };

static void sort_by_insertion(RadixItem *entries, int count) {
    for (int i = 1; i < count; i++) {
        RadixItem entry = entries[i];
        int place = i;
        for (; place > 0 && entries[place - 1].key > entry.key; place--) entries[place] = entries[place - 1];
        entries[place] = entry;
    }
}

void sort_keyed(RadixItem *entries, RadixItem *spare, int count) {
    if (count <= FEW_ENTRIES) {
        sort_by_insertion(entries, count);
        return;
    }
    uint64_t lowest = UINT64_MAX, highest = 0;
    for (int i = 0; i < count; i++) {
        if (entries[i].key < lowest) lowest = entries[i].key;
        if (entries[i].key > highest) highest = entries[i].key;
    }
    if (lowest == highest) return;
    uint64_t max_buckets = count < 1 << DIGIT_BITS ? count : 1 << DIGIT_BITS;
    int shift = 0;
    while ((highest - lowest) >> shift >= max_buckets) shift++;
    int buckets = (int)((highest - lowest) >> shift) + 1, next[(1 << DIGIT_BITS) + 1];
    memset(next, 0, (size_t)(buckets + 1) * sizeof(int));
    for (int i = 0; i < count; i++) next[((entries[i].key - lowest) >> shift) + 1]++;
    for (int b = 0; b < buckets; b++) next[b + 1] += next[b];
    for (int i = 0; i < count; i++) spare[next[(entries[i].key - lowest) >> shift]++] = entries[i];
    memcpy(entries, spare, (size_t)count * sizeof(RadixItem));
    for (int b = 0, first = 0; b < buckets; first = next[b++])
        if (next[b] - first > 1) sort_keyed(entries + first, spare, next[b] - first);
}
