// Reads INI with inih, which is fed one line at a time.
//
// inih cuts long lines, takes any indented line to continue a value, and drops what follows a semicolon. G-code needs
// its semicolons and its length, and people indent their keys. So inih gets each line without its indent, and texts
// are taken from the source.
#include "printer/ini_entries.h"

#include "printer/setting.h"
#include "printer/spelling.h"

#include <ini.h>
#include <string.h>

typedef struct {
    Arena *arena;
    IniEntries *entries;
    const char *line, *next; // the line that inih has, and the text after it
    size_t indent;           // of that line
    int number;              // of that line
    int blank_lines;         // to give inih in place of lines that a block of G-code took
} Source;

static size_t indent_of(const char *line) { return strspn(line, " \t"); }

static const char *line_after(const char *line) {
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

static char *give_line(char *buffer, int size, void *data) {
    Source *source = data;
    size_t length = 0;
    if (source->blank_lines > 0) {
        source->blank_lines--;
    } else {
        if (!*source->next) return NULL;
        source->indent = indent_of(source->next);
        source->line = source->next + source->indent;
        source->next = line_after(source->line);
        length = strcspn(source->line, "\n");
        if (length > (size_t)size - 2) length = (size_t)size - 2;
        memcpy(buffer, source->line, length);
    }
    source->number++;
    buffer[length] = '\n';
    buffer[length + 1] = '\0';
    return buffer;
}

// Takes the lines that are empty or indented further than the key.
static void take_block(Source *source) {
    while (*source->next) {
        size_t indent = indent_of(source->next);
        if (indent <= source->indent && source->next[indent] != '\n') break;
        source->next = line_after(source->next);
        source->blank_lines++;
    }
}

static const char *without_comment(Arena *arena, const char *value) {
    size_t length = 0;
    while (value[length] && !(strchr(";#", value[length]) && (length == 0 || strchr(" \t", value[length - 1]))))
        length++;
    return copy_trimmed(arena, value, length);
}

bool ini_is_quoted(const char *value) {
    size_t length = strlen(value);
    return length >= 2 && strchr("\"'", *value) && value[length - 1] == *value && !strchr(value, '\n');
}

static const char *without_quotes(Arena *arena, const char *value) {
    return ini_is_quoted(value) ? copy_trimmed(arena, value + 1, strlen(value) - 2) : value;
}

static int take_entry(void *data, const char *section, const char *key, const char *value) {
    (void)section, (void)value;
    Source *source = data;
    key = copy_trimmed(source->arena, key, strlen(key));
    const Setting *setting = setting_named(key);
    if (setting && setting_is_gcode(setting)) take_block(source);
    const char *start = source->line + strcspn(source->line, "=:\n");
    start += *start != '\0';
    const char *verbatim = copy_trimmed(source->arena, start, (size_t)(source->next - start));
    IniEntry entry = {key, without_quotes(source->arena, without_comment(source->arena, verbatim)),
                      without_quotes(source->arena, verbatim), source->number};
    PUSH(source->arena, *source->entries, entry);
    return 1;
}

int ini_entries(const Task *task, Bytes text, IniEntries *entries) {
    *entries = (IniEntries){0};
    Source source = {.arena = task->arena, .entries = entries, .next = text.at};
    return ini_parse_stream(give_line, &source, take_entry, &source);
}
