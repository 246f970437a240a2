// Reading files, and text as people save it.
#pragma once

#include "base/task.h"

typedef struct {
    const char *at;
    size_t size;
} Bytes;

// Reads a whole file into the task's arena, and refuses one of more than `limit` bytes.
oc_status file_read(const Task *task, const char *path, size_t limit, Bytes *bytes);

// Returns the text as UTF-8 with "\n" line ends, no byte-order mark, and a NUL after it. The input may be UTF-8,
// UTF-16 or UTF-32 in either byte order, with or without a mark; other bytes are taken as Windows-1252.
Bytes text_decode(Arena *arena, Bytes bytes);

// Returns whether the bytes begin like text in UTF-16 or UTF-32.
bool text_is_wide(Bytes bytes);

// Returns users' text as valid UTF-8 on one line: control characters and line separators become spaces.
char *text_one_line(Arena *arena, const char *text);
