// Buffered output to the user's sink. After the sink refuses, further output is dropped, and writer_finish says so.
#pragma once

#include "base/task.h"

typedef struct {
    oc_sink sink;
    void *user;
    Arena *arena;
    char *buffer;
    size_t used;
    bool refused;
} Writer;

Writer writer_new(Arena *arena, oc_sink sink, void *user);
void write_bytes(Writer *writer, const void *bytes, size_t size);
void write_text(Writer *writer, const char *text);
// Within a library call the locale is "C", so numbers have a decimal point.
void write_format(Writer *writer, const char *format, ...) __attribute__((format(printf, 2, 3)));
oc_status writer_finish(const Task *task, Writer *writer);
