// Users' own text in G-code: their commands, and their names and messages.
#pragma once

#include "base/file.h"
#include "base/writer.h"
#include "printer/settings.h"

// Writes the user's G-code, with a number for each setting's name in braces.
void write_custom(Arena *scratch, Writer *writer, const char *gcode, const Settings *settings);

// Returns what write_custom writes, with a NUL after it.
Bytes expand_custom(const Task *task, const char *gcode, const Settings *settings);

// Writes a line of a prefix and users' text, made one line and cut to a length that every firmware reads.
void write_with_text(Arena *scratch, Writer *writer, const char *prefix, const char *text);

// Returns text for a printer's display, in which no firmware finds a comment, an expression or a time.
const char *display_message(Arena *scratch, const char *message);

// G-code that is written to memory, to be read back. Start it with its arena alone.
typedef struct {
    Arena *arena;
    LIST(char) text;
} GcodeInMemory;

// An oc_sink for a GcodeInMemory.
bool gather_text(void *gathering, const void *bytes, size_t size);
// A NUL follows the text.
Bytes gathered_text(const GcodeInMemory *gathering);
