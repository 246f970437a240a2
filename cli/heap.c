// Each stage frees what the next needs again, and a page costs far more to fault in than to clear. So the heap keeps
// what is freed, and lies on huge pages. The library leaves such choices to the program that it runs in.
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): asks for madvise and sbrk
#include "heap.h"

#include <stdlib.h>

#if defined(__GLIBC__) && defined(__linux__)
#include <malloc.h>
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

// In bytes. What is reserved takes no memory until it is used.
enum { RESERVED = 256 << 20, LARGEST_KEPT = 32 << 20, GROWTH = 1 << 20 };
// Threads allocate in large blocks and seldom, so several can share a heap, and reuse what the others have freed.
enum { CORES_PER_HEAP = 8 };

void prepare_heap(void) {
    mallopt(M_ARENA_MAX, 1 + (int)sysconf(_SC_NPROCESSORS_ONLN) / CORES_PER_HEAP);
    mallopt(M_MMAP_THRESHOLD, LARGEST_KEPT);
    mallopt(M_TRIM_THRESHOLD, 2 * RESERVED);
    mallopt(M_TOP_PAD, RESERVED);
    char *start = sbrk(0);
    void *volatile grown = malloc(GROWTH);
    free(grown);
    mallopt(M_TOP_PAD, GROWTH);
    start -= (uintptr_t)start % (uintptr_t)sysconf(_SC_PAGESIZE);
    madvise(start, (size_t)((char *)sbrk(0) - start), MADV_HUGEPAGE);
}
#else
void prepare_heap(void) {}
#endif
