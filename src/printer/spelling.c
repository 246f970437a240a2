// Matches names loosely, and finds the nearest to a misspelt one by edit distance.
#include "printer/spelling.h"

#include "geometry/vec.h"

#include <string.h>

enum { LONGEST_NAME = 64, SHORTEST_PART = 3 };

static int fold(char letter) {
    if (letter == '-' || letter == ' ') return '_';
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : (unsigned char)letter;
}

static bool starts_like(const char *name, const char *start) {
    for (; *start; name++, start++)
        if (fold(*name) != fold(*start)) return false;
    return true;
}

bool same_name(const char *a, const char *b) { return strlen(a) == strlen(b) && starts_like(a, b); }

static bool holds_part(const char *name, const char *part) {
    if (strlen(part) < SHORTEST_PART) return false;
    for (; *name; name++)
        if (starts_like(name, part)) return true;
    return false;
}

static int edit_distance(const char *a, const char *b) {
    int length = (int)strnlen(b, LONGEST_NAME), row[LONGEST_NAME + 1] = {0};
    for (int j = 0; j <= length; j++) row[j] = j;
    for (int i = 0; a[i] && i < LONGEST_NAME; i++) {
        int diagonal = row[0]++;
        for (int j = 0; j < length; j++) {
            int replaced = diagonal + (fold(a[i]) != fold(b[j]));
            diagonal = row[j + 1];
            row[j + 1] = min_int(replaced, 1 + min_int(row[j], diagonal));
        }
    }
    return row[length];
}

// A name that holds all that was typed ranks after one that is two slips away, and before one that is three.
void suggestion_offer(Suggestion *suggestion, const char *name) {
    int distance = edit_distance(suggestion->typed, name), cost = distance * LONGEST_NAME;
    if (holds_part(name, suggestion->typed)) cost = min_int(cost, 2 * LONGEST_NAME + distance);
    if (suggestion->nearest && cost >= suggestion->cost) return;
    suggestion->nearest = name;
    suggestion->cost = cost;
}

// Returns the length in bytes of the space at the start of the text: ASCII, or the no-break space. 0 for none.
static size_t space_at(const char *text, size_t length) {
    if (length >= 1 && (*text == ' ' || (*text >= '\t' && *text <= '\r'))) return 1;
    return length >= 2 && memcmp(text, "\xc2\xa0", 2) == 0 ? 2 : 0;
}

char *copy_trimmed(Arena *arena, const char *text, size_t length) {
    size_t first = length, end = length;
    for (size_t i = 0; i < length;) {
        size_t space = space_at(text + i, length - i);
        if (!space && first == length) first = i;
        i += space ? space : 1;
        if (!space) end = i;
    }
    return memcpy(NEW(arena, char, end - first + 1), text + first, end - first);
}
