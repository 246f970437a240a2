// Four lanes take words in turn, so that their multiplications overlap.
#include "base/hash.h"

#include <string.h>

enum { LANES = 4 };

static uint64_t stir(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 32;
}

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    const unsigned char *at = bytes;
    uint64_t lanes[LANES] = {1, 2, 3, 4}, words[LANES];
    size_t done = 0;
    for (; size - done >= sizeof words; done += sizeof words) {
        memcpy(words, at + done, sizeof words);
        for (int i = 0; i < LANES; i++) lanes[i] = stir(lanes[i], words[i]);
    }
    for (; done < size; done++) hash = stir(hash, at[done] + 1U);
    for (int i = 0; i < LANES; i++) hash = stir(hash, lanes[i]);
    return stir(hash, size);
}
