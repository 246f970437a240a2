// Small allocations share blocks. A large one has a block to itself, so that a list can grow in place.
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): asks for madvise
#include "base/arena.h"

#include "onecoil.h"

#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

// Under AddressSanitizer every allocation counts as large, so that it sees each overrun.
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SEPARATE_ALLOCATIONS
#endif
#endif
#if defined(SEPARATE_ALLOCATIONS) || defined(__SANITIZE_ADDRESS__)
static const size_t LARGE = 0;
#else
static const size_t LARGE = 16384;
#endif

enum { SHARED_BLOCK_SIZE = 65536, ALIGNMENT = 16, HUGE_BLOCK_SIZE = 4 << 20 };

typedef struct ArenaBlock {
    _Alignas(ALIGNMENT) struct ArenaBlock *next;
    struct ArenaBlock **link; // the pointer that leads here
} ArenaBlock;

struct Arena {
    ArenaBlock *blocks;
    char *free;
    size_t left;
    jmp_buf *escape;
    Arena *parent, *children, *next, **link;
};

Arena *arena_new(void) { return calloc(1, sizeof(Arena)); }

Arena *arena_child(Arena *parent) {
    Arena *child = arena_new();
    if (!child) arena_escape(parent, OC_ERROR_MEMORY);
    *child = (Arena){.parent = parent, .next = parent->children, .link = &parent->children};
    if (child->next) child->next->link = &child->next;
    parent->children = child;
    return child;
}

void arena_clear(Arena *arena) {
    for (Arena *child = arena->children, *next; child; child = next) {
        next = child->next;
        arena_clear(child);
        free(child);
    }
    for (ArenaBlock *block = arena->blocks, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    arena->children = NULL;
    arena->blocks = NULL;
    arena->left = 0;
}

void arena_detach(Arena *arena) {
    if (arena->link) *arena->link = arena->next;
    if (arena->next) arena->next->link = arena->link;
    arena->parent = arena->next = NULL;
    arena->link = NULL;
}

void arena_free(Arena *arena) {
    if (!arena) return;
    arena_clear(arena);
    arena_detach(arena);
    free(arena);
}

jmp_buf *arena_set_escape(Arena *arena, jmp_buf *escape) {
    jmp_buf *before = arena->escape;
    arena->escape = escape;
    return before;
}

void arena_escape(Arena *arena, int status) {
    while (arena && !arena->escape) arena = arena->parent;
    if (!arena) abort();
    longjmp(*arena->escape, status);
}

// On a large mesh, faulting in small pages one by one would take a quarter of the time.
static void ask_for_huge_pages(ArenaBlock *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    if (bytes < HUGE_BLOCK_SIZE) return;
    size_t into_page = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - into_page, into_page + sizeof(ArenaBlock) + bytes, MADV_HUGEPAGE);
#else
    (void)block, (void)bytes;
#endif
}

static void *add_block(Arena *arena, size_t bytes, bool zeroed) {
    ArenaBlock *block = zeroed ? calloc(1, sizeof(ArenaBlock) + bytes) : malloc(sizeof(ArenaBlock) + bytes);
    if (!block) arena_escape(arena, OC_ERROR_MEMORY);
    ask_for_huge_pages(block, bytes);
    *block = (ArenaBlock){arena->blocks, &arena->blocks};
    if (block->next) block->next->link = &block->next;
    arena->blocks = block;
    return block + 1;
}

static size_t checked_size(Arena *arena, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2) arena_escape(arena, OC_ERROR_MEMORY);
    return bytes;
}

static void *take(Arena *arena, size_t bytes) {
    if (bytes >= LARGE) return add_block(arena, bytes, false);
    bytes = (bytes / ALIGNMENT + 1) * ALIGNMENT;
    if (bytes > arena->left) {
        arena->free = add_block(arena, SHARED_BLOCK_SIZE, false);
        arena->left = SHARED_BLOCK_SIZE;
    }
    arena->left -= bytes;
    arena->free += bytes;
    return arena->free - bytes;
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
    size_t bytes = checked_size(arena, count, size);
    if (bytes >= LARGE) return add_block(arena, bytes, true);
    return memset(take(arena, bytes), 0, bytes);
}

void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) {
    size_t bytes = checked_size(arena, count, size);
    void *copy = take(arena, bytes);
    return bytes ? memcpy(copy, items, bytes) : copy;
}

char *arena_string(Arena *arena, const char *text) { return arena_copy(arena, text, strlen(text) + 1, 1); }

// A negative capacity is the number of borrowed items.
void *arena_grow(Arena *arena, void *items, int *capacity, long needed, size_t size) {
    if (needed > INT_MAX / 2) arena_escape(arena, OC_ERROR_MEMORY);
    int held = abs(*capacity), wanted = held < 4 ? 8 : held + held / 2 + 8;
    if (wanted < needed) wanted = (int)needed;
    size_t before = (size_t)held * size, after = checked_size(arena, (size_t)wanted, size);
    bool has_own_block = *capacity > 0 && before >= LARGE;
    *capacity = wanted;
    if (!has_own_block) {
        void *grown = take(arena, after);
        return before ? memcpy(grown, items, before) : grown;
    }
    ArenaBlock *block = realloc((ArenaBlock *)items - 1, sizeof(ArenaBlock) + after);
    if (!block) arena_escape(arena, OC_ERROR_MEMORY);
    ask_for_huge_pages(block, after);
    *block->link = block;
    if (block->next) block->next->link = &block->next;
    return block + 1;
}
