// Memory that is freed all at once.
//
// An allocation never returns NULL. When memory is short, it jumps back to the enclosing task_run or parallel loop,
// which reports OC_ERROR_MEMORY. So code between the two must hold nothing but arena memory while it allocates.
// One thread at a time may use an arena.
#pragma once

#include <setjmp.h>
#include <stddef.h>

typedef struct Arena Arena;

// Returns NULL when memory is short.
Arena *arena_new(void);
// Returns an arena that can be freed early, and is otherwise freed with its parent.
Arena *arena_child(Arena *parent);
// Frees a child from its parent, so that it lives until it is freed itself.
void arena_detach(Arena *arena);
void arena_free(Arena *arena);
// Frees all that the arena and its children hold, and keeps the arena.
void arena_clear(Arena *arena);

// Sets where this arena, and each child that has no place of its own, jumps to. Returns the place before.
// With none, as in tests, a failed allocation aborts.
jmp_buf *arena_set_escape(Arena *arena, jmp_buf *escape);
// Jumps to the escape, and makes setjmp return `status`.
_Noreturn void arena_escape(Arena *arena, int status);

// Returns zeroed memory.
void *arena_alloc(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
void *arena_copy(Arena *arena, const void *items, size_t count, size_t size) __attribute__((returns_nonnull));
char *arena_string(Arena *arena, const char *text);
// Enlarges a list's storage to hold `needed` items at least. The new part is not zeroed.
void *arena_grow(Arena *arena, void *items, int *capacity, long needed, size_t size) __attribute__((returns_nonnull));

#define NEW(arena, type, count) ((type *)arena_alloc(arena, (size_t)(count), sizeof(type)))
#define COPY(arena, type, items, count) ((type *)arena_copy(arena, items, (size_t)(count), sizeof(type)))

// A growing array. It starts as {0}, and must always grow in the same arena. Growing may move and free its storage,
// so a copy of the list is good only until then. Capacity 0 marks borrowed storage, which growing copies.
// NOLINTBEGIN(bugprone-macro-parentheses,bugprone-sizeof-expression)
#define LIST(type)                                                                                                     \
    struct {                                                                                                           \
        type *at;                                                                                                      \
        int count, capacity;                                                                                           \
    }

// The place after the last item. An empty list may have no storage, and adding even 0 to a null pointer is undefined.
#define LIST_END(list) ((list).at ? (list).at + (list).count : NULL)

#define RESERVE(arena, list, needed)                                                                                   \
    do {                                                                                                               \
        if ((needed) > (list).capacity || !(list).at) {                                                                \
            int capacity_ = (list).capacity ? (list).capacity : -(list).count;                                         \
            (list).at = arena_grow(arena, (list).at, &capacity_, needed, sizeof *(list).at);                           \
            (list).capacity = capacity_;                                                                               \
        }                                                                                                              \
    } while (0)
// NOLINTEND(bugprone-macro-parentheses,bugprone-sizeof-expression)

#define PUSH(arena, list, ...)                                                                                         \
    do {                                                                                                               \
        RESERVE(arena, list, (long)(list).count + 1);                                                                  \
        (list).at[(list).count] = (__VA_ARGS__);                                                                       \
        (list).count++;                                                                                                \
    } while (0)

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

typedef LIST(int) IntList;
