// PNG through stb_image_write, compiled in so that it also runs as WebAssembly.
#include "output/png.h"

#include <string.h>

// stb cannot survive a failed allocation, and passes its allocator no argument. So for the length of one call it
// borrows an arena through this, and a failure jumps out as it does anywhere else.
static _Thread_local Arena *borrowed;

static void *reallocate(const void *old, size_t old_size, size_t size) {
    void *grown = arena_alloc(borrowed, size, 1);
    return old ? memcpy(grown, old, old_size < size ? old_size : size) : grown;
}

#define STBIW_MALLOC(size) reallocate(NULL, 0, size)
#define STBIW_REALLOC_SIZED(old, old_size, size) reallocate(old, old_size, size)
#define STBIW_FREE(memory) ((void)(memory))
#define STB_IMAGE_WRITE_STATIC
#define STBIWDEF static inline
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb/stb_image_write.h>

enum { CHANNELS = 3 };

Bytes png_encode(const Task *task, const uint8_t *pixels, int width, int height) {
    Arena *scratch = borrowed = arena_child(task->arena);
    int size = 0;
    const unsigned char *packed = stbi_write_png_to_mem(pixels, width * CHANNELS, width, height, CHANNELS, &size);
    borrowed = NULL;
    Bytes png = {COPY(task->arena, char, packed, size), (size_t)size};
    arena_free(scratch);
    return png;
}
