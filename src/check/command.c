// The words of G-code: in either case, with or without spaces, among line numbers, checksums and bracketed comments.
#include "check/command.h"

#include <stddef.h>
#include <string.h>

// Further digits of a fraction are below any printer's step.
static const double FINEST_FRACTION = 1e12;

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

// Returns the capital of a letter, or 0 for anything else.
static char capital(char c) {
    if (c >= 'a' && c <= 'z') return (char)(c - 'a' + 'A');
    return c >= 'A' && c <= 'Z' ? c : '\0';
}

static const char *skip_past(const char *at, const char *end, char close) {
    const char *found = memchr(at, close, (size_t)(end - at));
    return found ? found + 1 : end;
}

static const char *skip_blanks(const char *at, const char *end) {
    while (at < end) {
        if (*at == '*') return end;
        if (*at == '(')
            at = skip_past(at, end, ')');
        else if ((unsigned char)*at <= ' ')
            at++;
        else if (end - at >= 2 && memcmp(at, "\xc2\xa0", 2) == 0) // a no-break space
            at += 2;
        else
            break;
    }
    return at;
}

// There are no exponents, since an E after a number is the extruder's. Returns NULL when there is no number.
static const char *read_number(const char *at, const char *end, double *value) {
    while (at < end && (*at == ' ' || *at == '\t')) at++;
    bool negative = at < end && *at == '-', any = false;
    if (at < end && (*at == '-' || *at == '+')) at++;
    double digits = 0, scale = 1;
    for (; at < end && is_digit(*at); at++, any = true) digits = digits * 10 + (*at - '0');
    if (at < end && *at == '.')
        for (at++; at < end && is_digit(*at); at++, any = true)
            if (scale < FINEST_FRACTION) digits = digits * 10 + (*at - '0'), scale *= 10;
    *value = (negative ? -digits : digits) / scale;
    return any ? at : NULL;
}

// RepRapFirmware gives each drive of a mixing extruder its own E, as in E0.8:0.2.
static const char *add_drives(const char *at, const char *end, double *e) {
    double more;
    for (const char *next; at < end && *at == ':' && (next = read_number(at + 1, end, &more)); at = next) *e += more;
    return at;
}

// Stops before the next command.
static const char *read_words(const char *at, const char *end, Command *command) {
    while ((at = skip_blanks(at, end)) < end) {
        char letter = capital(*at);
        if (!letter) {
            command->garbled = true;
            return end;
        }
        double value;
        const char *next = read_number(at + 1, end, &value);
        if (next && (letter == 'G' || letter == 'M')) return at;
        if (at + 1 < end && at[1] == '{') {
            command->computed = true;
            at = skip_past(at, end, '}');
            continue;
        }
        command->named |= 1U << (letter - 'A');
        if (next && letter == 'E') next = add_drives(next, end, &value);
        if (next) command->numbered |= 1U << (letter - 'A');
        command->values[letter - 'A'] = value;
        at = next ? next : at + 1;
    }
    return end;
}

LineItem read_command(const char **at, const char *end, Command *command) {
    const char *start = skip_blanks(*at, end), *next;
    double number;
    if (start < end && capital(*start) == 'N' && (next = read_number(start + 1, end, &number)))
        start = skip_blanks(next, end);
    *at = end;
    if (start == end || *start == '%' || *start == '#') return LINE_ENDED;
    char letter = capital(*start);
    next = letter ? read_number(start + 1, end, &number) : NULL;
    if (!next) return LINE_MACRO;
    bool is_code = letter == 'G' || letter == 'M' || letter == 'T';
    command->letter = is_code ? letter : '\0';
    command->number = number;
    command->named = command->numbered = 0;
    command->garbled = command->computed = false;
    const char *after = read_words(is_code ? next : start, end, command);
    if (letter != 'M') *at = after; // what follows an M code may be a message
    return LINE_COMMAND;
}
