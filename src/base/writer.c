// Gathers small pieces of output into large ones.
#include "base/writer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { BUFFER_SIZE = 65536 };

Writer writer_new(Arena *arena, oc_sink sink, void *user) {
    return (Writer){sink, user, arena, NEW(arena, char, BUFFER_SIZE), 0, false};
}

static void send(Writer *writer, const void *bytes, size_t size) {
    if (size && !writer->refused) writer->refused = !writer->sink(writer->user, bytes, size);
}

static void flush(Writer *writer) {
    send(writer, writer->buffer, writer->used);
    writer->used = 0;
}

void write_bytes(Writer *writer, const void *bytes, size_t size) {
    if (size > BUFFER_SIZE - writer->used) flush(writer);
    if (size > BUFFER_SIZE) {
        send(writer, bytes, size);
    } else if (size) {
        memcpy(writer->buffer + writer->used, bytes, size);
        writer->used += size;
    }
}

void write_text(Writer *writer, const char *text) { write_bytes(writer, text, strlen(text)); }

void write_format(Writer *writer, const char *format, ...) {
    char small[512], *text = small;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(small, sizeof small, format, arguments);
    va_end(arguments);
    if (length >= (int)sizeof small) {
        text = NEW(writer->arena, char, length + 1);
        va_start(arguments, format);
        vsnprintf(text, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
    if (length > 0) write_bytes(writer, text, (size_t)length);
}

oc_status writer_finish(const Task *task, Writer *writer) {
    flush(writer);
    if (!writer->refused) return OC_OK;
    return FAIL(task, OC_ERROR_FILE, "the output could not be written; check that the disk has room");
}
