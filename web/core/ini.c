// The one call of inih that the core makes, for WebAssembly, since not every mirror serves inih's source.
//
// It does only what src/printer/ini_entries.c relies on: it finds each line's key, and the first line that has none.
// That caller hands over whole lines without an indent, and reads the values itself.
#include <ini.h>
#include <stdbool.h>
#include <string.h>

// Returns the first of the marks, or NULL when the line or a comment comes first.
static char *find_mark(char *line, const char *marks) {
    for (char *at = line; *at; at++) {
        if (strchr(marks, *at)) return at;
        if (*at == ';' && at > line && strchr(" \t", at[-1])) break;
    }
    return NULL;
}

static bool parse_line(char *line, ini_handler handler, void *user) {
    if (strchr(";#\n", *line)) return true;
    if (*line == '[') return find_mark(line, "]") != NULL;
    char *separator = find_mark(line, "=:");
    if (!separator) return false;
    *separator = '\0';
    return handler(user, "", line, separator + 1) != 0;
}

int ini_parse_stream(ini_reader reader, void *stream, ini_handler handler, void *user) {
    char line[INI_MAX_LINE];
    int first_bad_line = 0;
    for (int number = 1; reader(line, sizeof line, stream); number++)
        if (!parse_line(line, handler, user) && first_bad_line == 0) first_bad_line = number;
    return first_bad_line;
}
